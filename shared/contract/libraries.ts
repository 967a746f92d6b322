import * as zod from 'zod/mini';
import type { Failure } from '../errors';
import type { Want } from '../graph/model';
import type { PinDiff, ReleaseNote } from '../pins/changes';
import { changeCount } from '../pins/changes';
import type { Problem } from '../problems/reader';
import type { Advice } from './builds';
import { defineCall, project } from './call';
import type { PatchClash } from './inside';
import type { Hook } from './tasks';

const names = zod.array(zod.string());

/** Goes on where a patch clashes with a new version, and marks both sides in its file. */
const marksClashes = zod.optional(zod.boolean());
const resolving = {
  /** Leaves dependencies out. */
  flat: zod.optional(zod.boolean()),
  /** The haxelib server for every library of this change; it is recorded in their pins. */
  registry: zod.optional(zod.string()),
  /** Clashes to settle against the existing pin: `NAME`, `NAME#VERSION`, or `*` for all. */
  replace: zod.optional(names),
  marksClashes,
};

/** A day, as YYYY-MM-DD. What is newest is then what was newest at its end. */
const before = zod.optional(zod.string());

const changeRequest = zod.discriminatedUnion('kind', [
  zod.object({
    kind: zod.literal('add'),
    /** `as` is `NAME` or `NAME#VERSION`. */
    libraries: zod.array(zod.object({ source: zod.string(), as: zod.optional(zod.string()) })),
    /** The hxml file that is to get a `-lib` line for each. */
    buildFile: zod.optional(zod.string()),
    /** The haxelib.json that is to declare each as a dependency. */
    manifest: zod.optional(zod.string()),
    before,
    ...resolving,
  }),
  /** Each name may end in `#VERSION`. No names means every library. */
  zod.object({
    kind: zod.literal('update'),
    names,
    /** Also removes the dependencies that the new versions no longer need. */
    withOrphans: zod.optional(zod.boolean()),
    /** Keeps only the updates with which the project builds. `viewing` is the open file, as for Build. */
    trial: zod.optional(zod.object({ viewing: zod.optional(zod.string()) })),
    before,
    ...resolving,
  }),
  zod.object({
    kind: zod.literal('remove'),
    names,
    withOrphans: zod.optional(zod.boolean()),
    withLines: zod.optional(zod.boolean()),
  }),
  zod.object({ kind: zod.literal('link'), name: zod.optional(zod.string()), path: zod.string(), ...resolving }),
  zod.object({ kind: zod.literal('unlink'), name: zod.string() }),
  zod.object({
    kind: zod.literal('import'),
    /** Keeps Haft's files out of `git status`. */
    isPrivate: zod.optional(zod.boolean()),
    /** Also follows what has changed in the files since the last import. */
    isSync: zod.optional(zod.boolean()),
    before,
    ...resolving,
  }),
  /** Without names, every pin and the Haxe version. `.haxerc` names the Haxe version. */
  zod.object({ kind: zod.literal('revert'), ref: zod.string(), names: zod.optional(names) }),
  /** `id` names the change. Without one, it is the last. */
  zod.object({ kind: zod.literal('undo'), id: zod.optional(zod.number()) }),
  /** Searches for a compiler and libraries with which the project builds. `viewing` is the open file, as for Build. */
  zod.object({ kind: zod.literal('revive'), viewing: zod.optional(zod.string()) }),
  /** Without a range, the pinned major version. */
  zod.object({ kind: zod.literal('hold'), name: zod.string(), range: zod.optional(zod.string()) }),
  zod.object({ kind: zod.literal('unhold'), name: zod.string() }),
  /** `files` count from the library's class path. With none, the edits that were made to a copy of it are adopted. */
  zod.object({ kind: zod.literal('patch'), name: zod.string(), files: names, marksClashes }),
  zod.object({ kind: zod.literal('unpatch'), name: zod.string(), files: zod.optional(names) }),
  zod.object({ kind: zod.literal('use'), version: zod.string() }),
  zod.object({ kind: zod.literal('lock'), trustCache: zod.optional(zod.boolean()) }),
]);

export type ChangeRequest = zod.infer<typeof changeRequest>;

export interface Clash {
  name: string;
  /** What the pin says without this change, or would say. */
  pinned: string;
  /** What it says once the plan is applied. */
  result: string;
  wants: Want[];
  /** The versions that `replace` can choose. */
  options: string[];
}

export interface RejectedUpdate {
  name: string;
  current: string;
  newest: string;
  /** The first error of the build that had this update and all the kept ones. */
  error: Pick<Problem, 'message' | 'place'>;
}

/** One set of versions that a search has built with. */
export interface Attempt {
  /** Why it was tried. */
  why: string;
  haxe: string;
  /** The version of each library that the build uses. */
  libraries: Record<string, string>;
  state: 'running' | 'succeeded' | 'failed';
  /** Of the compiler, without downloads. */
  milliseconds?: number;
  error?: Pick<Problem, 'message' | 'place'>;
}

export interface Revival {
  file: string;
  target?: string;
  attempts: Attempt[];
  /** A real build has passed too, and not only the check of types. */
  isProven: boolean;
  /** Set if nothing builds. */
  failure?: Advice;
}

/** What a change would do. */
export interface Plan extends PinDiff {
  title: string;
  /** Other files that change, such as a build file that gets a `-lib` line. */
  files: { path: string; note: string }[];
  clashes: Clash[];
  hooks: Hook[];
  warnings: string[];
  /** What cannot be carried over, or updated. */
  skipped: { name: string; reason: string }[];
  /** What has stopped the updates of patched libraries. */
  patchClashes?: PatchClash[];
  /** After a removal or an update: the libraries that nothing else needs. */
  orphans: string[];
  /** After a removal: the hxml files that name what is removed. */
  namedIn: string[];
  /** What applying it does besides changing the project's files. */
  remark?: string;
  /** After an import that had to guess at an old project's versions: why to revive it. */
  doubt?: string;
  revival?: Revival;
  /** After updates were tried: the build file that judged them, and its verdicts. */
  trial?: { file: string; builds: number; kept: string[]; rejected: RejectedUpdate[] };
}

export const isEmptyPlan = (plan: Plan): boolean => !plan.remark && changeCount(plan) + plan.files.length === 0;

export interface Outdated {
  name: string;
  current: string;
  /** Absent if it is up to date or could not be checked. */
  newest?: string;
  /** Set if a hold rules out `newest`. `allowed` is the newest within it, if that is newer than the pin. */
  hold?: { range: string; by: string; allowed?: string };
  releaseNotes: ReleaseNote[];
  compareUrl?: string;
  problem?: Failure;
}

export interface RegistryEntry {
  /** In the server's own spelling. */
  name: string;
  description: string;
  license: string;
  website: string;
  /** Newest first. */
  versions: ReleaseNote[];
}

export interface StoredToken {
  host: string;
  /** `keychain`, `file`, or the name of a variable. */
  keptIn: string;
}

export const libraryCalls = {
  'libraries.search': defineCall({ words: zod.string() }).returns<string[]>(),
  'libraries.about': defineCall({ name: zod.string() }).returns<RegistryEntry>(),
  /** What a pinned library can be moved to: its published versions. */
  'libraries.versions': defineCall({ project, name: zod.string() }).returns<ReleaseNote[]>(),
  'libraries.outdated': defineCall({ project }).returns<Outdated[]>(),
  /** The project's own haxelib.json, if it is a library. */
  'libraries.manifest': defineCall({ project }).returns<string | undefined>(),
  /** The files that name libraries or a version with no pin yet. */
  'libraries.importable': defineCall({ project }).returns<string[]>(),
  /** Set when the files that an import came from have changed, and the pins have not followed. */
  'libraries.drift': defineCall({ project }).returns<Failure | undefined>(),
  /** A newer plan for the same project cancels and replaces an older one. */
  'plan.make': defineCall({ project, request: changeRequest }).returns<Plan & { id: number }>(),
  /** Gives the name by which the change is undone. */
  'plan.apply': defineCall({ project, id: zod.number(), runHooks: zod.boolean() }).returns<number | undefined>(),
  /** The title of the plan that can be undone. */
  'plan.last': defineCall({ project }).returns<string | undefined>(),
  'tokens.list': defineCall({}).returns<StoredToken[]>(),
  /** An empty token removes the host's. */
  'tokens.set': defineCall({ host: zod.string(), token: zod.string() }).returns(),
};
