import * as zod from 'zod/mini';
import type { Failure } from '../errors';
import type { LogLine } from '../log';
import type { Problem } from '../problems/reader';
import { viewing } from './builds';
import { defineCall, project } from './call';

/** One suite, on one target, with one version of Haxe. */
export interface TestCell {
  /** From the project's root. */
  file: string;
  configuration?: string;
  haxe: string;
  target: string;
  state: 'waiting' | 'running' | 'passed' | 'failed' | 'skipped' | 'stopped';
  /** How a failed one failed. `setup` is a failure of Haft's own, such as a missing pin. */
  cause?: 'setup' | 'compile' | 'test' | 'timeout';
  /** Why it was skipped, or its first error. */
  reason?: string;
  milliseconds?: number;
  exitCode?: number;
  /** Its errors and failed assertions. */
  problems: Problem[];
}

export interface TestChoices {
  /** The names of those that run when none is asked for. */
  suites: string[];
  /** Other hxml files that may be tests. */
  others: string[];
}

export interface PackedFile {
  /** Its name in the zip. */
  path: string;
  bytes: number;
}

export interface Exported {
  /** The zip. */
  file: string;
  bytes: number;
  target: string;
  isForWeb: boolean;
  files: PackedFile[];
  warnings: string[];
}

export interface CheckedRelease {
  name: string;
  version: string;
  registry: string;
  files: PackedFile[];
  /** Every reason why it cannot be published. */
  failures: Failure[];
  warnings: string[];
  /** The zip, if it has passed and was kept. */
  file?: string;
}

const words = zod.array(zod.string());

export const releaseCalls = {
  'tests.exist': defineCall({ project }).returns<boolean>(),
  'tests.choices': defineCall({ project }).returns<TestChoices>(),
  'tests.run': defineCall({ project, suite: zod.optional(zod.string()), versions: words, targets: words }).returns(),
  /** Of the latest run. */
  'tests.cells': defineCall({ project }).returns<TestCell[]>(),
  'tests.log': defineCall({ project, index: zod.int() }).returns<LogLine[]>(),
  /** Without `out`, the zip goes into the project's root. */
  'export.make': defineCall({ project, viewing, out: zod.optional(zod.string()) }).returns<Exported>(),
  /** The last zip, if it is of what is chosen now. */
  'export.last': defineCall({ project, viewing }).returns<Exported | undefined>(),
  /** Serves the contents of the last zip in the preview, and gives its address. */
  'export.play': defineCall({ project }).returns<string>(),
  /** Makes and checks a release. It uploads nothing. */
  'publish.check': defineCall({ project }).returns<CheckedRelease & { command?: string }>(),
};

export interface ReleaseEvents {
  'tests.changed': { project: string; cells: TestCell[] };
  /** A build, a test or an export has ended with these errors and warnings. */
  'problems.reported': { title: string; problems: Problem[] };
}
