import * as zod from 'zod/mini';
import type { Failure } from '../errors';
import type { LogLine } from '../log';
import type { Problem } from '../problems/reader';
import type { Configuration } from '../project-file';
import type { BuildChoices } from '../settings/builds';
import { defineCall, project } from './call';
import type { Attempt, ChangeRequest } from './libraries';

export type BuildKind = 'hxml' | 'lime' | 'flow' | 'nme';

export const buildActions = ['build', 'run', 'clean', 'update', 'check'] as const;
export type BuildAction = (typeof buildActions)[number];

/** What a button does about a failure: previews a change, makes one of the doctor's repairs, or chooses a HashLink. */
export type Cure = { title: string } & ({ request: ChangeRequest } | { repair: string } | { choosesHashLink: true });

/** Why a build failed, as far as Haft can tell. */
export interface Advice extends Failure {
  cure?: Cure;
  /** No version of Haxe or of a library cures it. */
  isFinal?: boolean;
}

export interface BuildStatus {
  /** Rises with each build. */
  id: number;
  project: string;
  /** Parts build and run side by side. One goes by its configuration or its folder; the main one has no name. */
  part?: string;
  /** All the parts that were chosen, where it is one of several. */
  parts?: string[];
  configuration?: string;
  /** From the project's root. */
  file: string;
  target?: string;
  action: BuildAction;
  state: 'downloading' | 'running' | 'succeeded' | 'failed' | 'stopped';
  startedAt: number;
  milliseconds?: number;
  exitCode?: number;
  failure?: Failure;
  advice?: Advice;
  /** The compilation server made some of its output, which may differ in its bytes from a cold build's. */
  isWarm?: boolean;
  /** It has no target, so it made nothing. */
  isCheckOnly?: boolean;
  /** The build passed, and then its program failed or could not be started. */
  isRunFailure?: boolean;
  /** It has failed on the server, and a cold build is finding out whether that counts. */
  isConfirming?: boolean;
}

/** What goes on between builds. */
export interface Activity {
  isWatching: boolean;
  /** What Watch builds, from the project's root. */
  watchedFile?: string;
  /** The program that is running. */
  program?: string;
  /** The preview's address. */
  preview?: string;
}

/** What Build would do right now. Paths count from the project's root. */
export interface BuildPlan {
  file: string;
  /** Where it runs; empty for the root. */
  folder: string;
  kind: BuildKind | 'command';
  configuration?: string;
  command?: string;
  /** What is added to the file, in a few words each. */
  flags: string[];
  /** The parts that are built. With several, the rest of this is the first's. */
  parts: string[];
  /** The files that match equally well, where there are several. */
  matches: string[];
  mustAsk: boolean;
  targets: string[];
  /** Absent when all targets are built. */
  target?: string;
  activeTarget?: string;
  hasNeko: boolean;
}

export interface Trial {
  version: string;
  state: 'waiting' | 'running' | 'succeeded' | 'failed' | 'stopped';
  milliseconds?: number;
  exitCode?: number;
  /** The first error, or the number of warnings. */
  summary: string;
  log: LogLine[];
}

export interface ConfigurationList {
  shared: Record<string, Configuration>;
  /** From VS Code's settings. */
  offered: Record<string, Configuration>;
}

export interface ProjectBuilds {
  project: string;
  part: string;
  status?: BuildStatus;
  activity: Activity;
  problems: Problem[];
}

/** The file on show in the Code view, from whose folder default mode searches. */
export const viewing = zod.optional(zod.string());

export const buildCalls = {
  'build.plan': defineCall({ project, viewing }).returns<BuildPlan>(),
  'build.files': defineCall({ project }).returns<string[]>(),
  'build.configurations': defineCall({ project }).returns<ConfigurationList & { parts: string[] }>(),
  /** `null` deletes one. */
  'build.configure': defineCall({
    project,
    configurations: zod.record(zod.string(), zod.nullable(zod.unknown())),
  }).returns(),
  'build.choices': defineCall({ project }).returns<BuildChoices>(),
  'build.choose': defineCall({ project, changes: zod.record(zod.string(), zod.unknown()) }).returns(),
  'build.start': defineCall({
    project,
    viewing,
    file: zod.optional(zod.string()),
    action: zod.optional(zod.enum(buildActions)),
  }).returns(),
  /** Gives a running program or script a line, or with none the end of its input. */
  'build.input': defineCall({ project, part: zod.string(), line: zod.optional(zod.string()) }).returns(),
  /** Stops the build and the program of one part, or of all. */
  'build.stop': defineCall({ project, part: zod.optional(zod.string()) }).returns(),
  'build.watch': defineCall({ project, viewing, isOn: zod.boolean() }).returns(),
  'build.list': defineCall({}).returns<ProjectBuilds[]>(),
  'build.history': defineCall({ project }).returns<BuildStatus[]>(),
  'build.pastLog': defineCall({ project, id: zod.int() }).returns<LogLine[]>(),
  'build.tryVersions': defineCall({ project, viewing, versions: zod.array(zod.string()) }).returns<Trial[]>(),
  /** The real file behind a name in the log, if there is one. */
  'build.locate': defineCall({ project, part: zod.string(), file: zod.string() }).returns<string | undefined>(),
  /** False means that the Code view is to show it. */
  'editor.open': defineCall({
    project,
    file: zod.string(),
    line: zod.int(),
    column: zod.optional(zod.int()),
  }).returns<boolean>(),
  'editor.detect': defineCall({}).returns<string | undefined>(),
};

export interface BuildEvents {
  'build.changed': BuildStatus;
  'build.activity': { project: string; part: string; activity: Activity };
  'build.problems': { project: string; part: string; problems: Problem[] };
  'build.recorded': { project: string };
  'build.attempts': { project: string; attempts: Attempt[] };
  'build.trials': { project: string; trials: Trial[] };
}
