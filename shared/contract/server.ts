import type { Failure } from '../errors';
import { defineCall, project } from './call';

export interface ServerStatus {
  state: 'stopped' | 'starting' | 'running' | 'failed';
  version?: string;
  pid?: number;
  memoryBytes?: number;
  failure?: Failure;
}

export interface ProjectServer extends ServerStatus {
  project: string;
  /** Set while editors are served. */
  port?: number;
  portFailure?: Failure;
  log: { at: number; text: string }[];
}

export const serverCalls = {
  'server.status': defineCall({ project }).returns<ProjectServer>(),
  /** Says that the project is on show, which starts its server if the settings ask for that. */
  'server.show': defineCall({ project }).returns<ProjectServer>(),
  'server.start': defineCall({ project }).returns(),
  'server.stop': defineCall({ project }).returns(),
  'server.restart': defineCall({ project }).returns(),
};

export interface ServerEvents {
  'server.changed': ProjectServer;
}
