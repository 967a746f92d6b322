import type { Failure } from '../errors';
import { call, project } from './call';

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
  'server.status': call({ project }).returns<ProjectServer>(),
  /** Says that the project is on show, which starts its server if the settings ask for that. */
  'server.show': call({ project }).returns<ProjectServer>(),
  'server.start': call({ project }).returns(),
  'server.stop': call({ project }).returns(),
  'server.restart': call({ project }).returns(),
};

export interface ServerEvents {
  'server.changed': ProjectServer;
}
