import * as zod from 'zod/mini';
import type { Failure } from '../errors';
import { defineCall } from './call';

export interface Task {
  /** Names the work, so that asking twice shares one task and a retry keeps its row. */
  id: string;
  title: string;
  /** Where it comes from. */
  detail: string;
  /** What to say of it once it is done, if not "Downloaded". */
  outcome?: string;
  state: 'waiting' | 'running' | 'done' | 'failed' | 'cancelled';
  step: string;
  bytes: number;
  totalBytes?: number;
  failure?: Failure;
  /** The projects that asked for it. None for the cache's own work. */
  projects: string[];
}

export const isActive = (task: Task): boolean => task.state === 'waiting' || task.state === 'running';

/** A shell command that a pin or a library wants run. */
export interface Hook {
  library: string;
  /** As written. Its variables may hold secrets, so they are expanded only for the shell. */
  command: string;
  folder: string;
  /** What `${DOWNLOAD_LOCATION}` stands for. */
  location?: string;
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
  'tasks.list': defineCall({}).returns<Task[]>(),
  'tasks.cancel': defineCall({ id: zod.string() }).returns(),
  'tasks.retry': defineCall({ id: zod.string() }).returns(),
  'tasks.clear': defineCall({}).returns<Task[]>(),
  'hooks.pending': defineCall({}).returns<HookQuestion[]>(),
  'hooks.answer': defineCall({ id: zod.number(), run: zod.boolean() }).returns(),
};

export interface TaskEvents {
  'task.changed': Task;
  'hooks.changed': HookQuestion[];
  'log.appended': { project: string; lines: LogLine[] };
  /** Something that the user should know, outside any call. */
  warning: Failure;
}
