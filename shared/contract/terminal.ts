import * as zod from 'zod/mini';
import { defineCall, project } from './call';

/** Something that a project can run: a Haxe class, or a library's command. */
export interface Runnable {
  kind: 'script' | 'library';
  name: string;
  /** A script's file, relative to the project, or a library's version. */
  detail: string;
}

export interface ShimStatus {
  folder: string;
  /** `outdated` shims start another copy of Haft, or some of them are missing. */
  state: 'absent' | 'installed' | 'outdated';
  isOnPath: boolean;
  /** Where the folder was added to PATH, if Haft did that. */
  pathRecord?: string;
  /** Other programs' files that have the shims' names. */
  obstacles: string[];
}

export const terminalCalls = {
  'scripts.list': defineCall({ project }).returns<Runnable[]>(),
  /** Runs into the build log, and gives the exit code. */
  'scripts.run': defineCall({
    project,
    kind: zod.enum(['script', 'library']),
    name: zod.string(),
    args: zod.array(zod.string()),
  }).returns<number>(),
  'terminal.open': defineCall({ project }).returns(),
  'shims.status': defineCall({}).returns<ShimStatus>(),
  'shims.install': defineCall({ force: zod.boolean() }).returns<ShimStatus>(),
  'shims.uninstall': defineCall({}).returns<ShimStatus>(),
};

export type TerminalEvents = Record<never, never>;
