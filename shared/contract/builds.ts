import * as z from 'zod/mini';
import type { Failure } from '../errors';
import { call, project } from './call';

export interface BuildStatus {
  project: string;
  file: string;
  state: 'downloading' | 'running' | 'succeeded' | 'failed' | 'stopped';
  startedAt: number;
  milliseconds?: number;
  exitCode?: number;
  failure?: Failure;
}

export const buildCalls = {
  'build.start': call({ project, file: z.optional(z.string()) }).returns<BuildStatus>(),
  'build.stop': call({ project }).returns(),
  'build.list': call({}).returns<BuildStatus[]>(),
};

export interface BuildEvents {
  'build.changed': BuildStatus;
}
