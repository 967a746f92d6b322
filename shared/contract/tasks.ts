import * as zod from 'zod/mini';
import type { Failure } from '../errors';
import type { LogLine } from '../log';
import { defineCall, project } from './call';

/** What a person can start, with the title of its row. Asking again joins, replaces or is refused by the one under way. */
export const jobKinds = {
  download: ['Download all', 'join'],
  use: ['Changing the Haxe version', 'replace'],
  plan: ['Planning', 'replace'],
  apply: ['Applying the change', 'refuse'],
  lock: ['Locking', 'join'],
  bundle: ['Bundle', 'refuse'],
  repair: ['Repairing', 'refuse'],
  script: ['Running a script', 'refuse'],
  build: ['Building', 'join'],
  changes: ['Comparing versions', 'replace'],
  test: ['Testing', 'refuse'],
  export: ['Exporting', 'refuse'],
  publish: ['Making a release', 'refuse'],
  create: ['Making a project', 'refuse'],
  clone: ['Cloning', 'refuse'],
  scan: ['Scanning', 'refuse'],
} as const;
export type JobKind = keyof typeof jobKinds;

/** Each project, and Haft itself, has at most one job of a kind. */
export const jobId = (kind: JobKind, project = ''): string => `${kind} job ${project}`;

/** Work that takes long: a job, or one of the downloads that jobs lead to. */
export interface Task {
  /** Set for a job. It leaves the list when it ends, since its caller shows the outcome. */
  kind?: JobKind;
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

export const taskCalls = {
  'tasks.list': defineCall({}).returns<Task[]>(),
  /** Settles once the task has ended. */
  'tasks.cancel': defineCall({ id: zod.string() }).returns(),
  'tasks.retry': defineCall({ id: zod.string() }).returns(),
  'tasks.clear': defineCall({}).returns<Task[]>(),
  /** Sends the end of each project's log again. */
  'log.replay': defineCall({}).returns(),
  'log.clear': defineCall({ project, part: zod.string() }).returns(),
  'hooks.pending': defineCall({}).returns<HookQuestion[]>(),
  'hooks.answer': defineCall({ id: zod.number(), run: zod.boolean() }).returns(),
};

export interface TaskEvents {
  'task.changed': Task;
  'hooks.changed': HookQuestion[];
  'log.appended': { project: string; part: string; lines: LogLine[]; isWhole?: boolean };
  /** Something that the user should know, outside any call. */
  warning: Failure;
}
