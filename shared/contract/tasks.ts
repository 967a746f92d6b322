import * as z from 'zod/mini';
import type { Failure } from '../errors';
import { call } from './call';

export interface Task {
  /** Names the work, so that asking twice shares one task and a retry keeps its row. */
  id: string;
  title: string;
  /** Where it comes from. */
  detail: string;
  state: 'waiting' | 'running' | 'done' | 'failed' | 'cancelled';
  step: string;
  bytes: number;
  totalBytes?: number;
  failure?: Failure;
}

export const isActive = (task: Task): boolean => task.state === 'waiting' || task.state === 'running';

/** A shell command that a pin or a library wants run. */
export interface Hook {
  library: string;
  command: string;
  folder: string;
}

export interface HookQuestion {
  id: number;
  hooks: Hook[];
}

export interface LogLine {
  /** `out` and `err` are a program's own; the rest are Haft's remarks. */
  kind: 'out' | 'err' | 'step' | 'warning' | 'success' | 'failure';
  text: string;
}

export const taskCalls = {
  'tasks.list': call({}).returns<Task[]>(),
  'tasks.cancel': call({ id: z.string() }).returns(),
  'tasks.retry': call({ id: z.string() }).returns(),
  'tasks.clear': call({}).returns<Task[]>(),
  'hooks.pending': call({}).returns<HookQuestion[]>(),
  'hooks.answer': call({ id: z.number(), run: z.boolean() }).returns(),
};

export interface TaskEvents {
  'task.changed': Task;
  'hooks.changed': HookQuestion[];
  'log.appended': { project: string; lines: LogLine[] };
  /** Something that the user should know, outside any call. */
  warning: Failure;
}
