import * as zod from 'zod/mini';
import type { Failure } from '../errors';
import { defineCall, project } from './call';

export interface ChangelogEntry {
  title: string;
  /** Markdown, or plain text. */
  text: string;
}

export interface Changelog {
  source: 'file' | 'registry' | 'commits';
  file?: string;
  isMarkdown: boolean;
  /** Newest first. */
  entries: ChangelogEntry[];
  /** Why the registry or the repository could not be asked. */
  problem?: Failure;
}

export interface ChangedFile {
  /** From the library's root. */
  path: string;
  kind: 'added' | 'removed' | 'changed';
  /** The project's code imports or names this module, or patches it. */
  isUsed: boolean;
}

/** A side is absent where there is no such file. Neither is given of one that is binary or too large. */
export interface FileSides {
  before?: string;
  after?: string;
  isBinary?: boolean;
}

export interface LibraryChanges {
  name: string;
  from: string;
  to: string;
  /** `to` is the older one, so the changelog tells what is lost. */
  isBackwards: boolean;
  changelog: Changelog;
  /** Those that the project uses come first. */
  files: ChangedFile[];
}

export interface PatchedFile extends FileSides {
  /** From the library's root. */
  path: string;
  /** The patch itself, from the project's root. */
  file: string;
}

export interface Patch {
  name: string;
  /** The one that it was made from. */
  version: string;
  /** Those that differ from their originals. */
  files: PatchedFile[];
}

/** Where a patch and a new version have changed the same lines. */
export interface PatchClash {
  name: string;
  version: string;
  /** From the project's root. */
  file: string;
  line: number;
  mine: string;
  /** Absent if the new version has no such file. */
  theirs?: string;
}

/** A version, a branch, a tag or a commit of the pinned source, or the text of a pin. */
const side = zod.optional(zod.union([zod.string(), zod.object({ pin: zod.string() })]));
export type VersionSide = zod.infer<typeof side>;
const name = zod.string();

export const insideCalls = {
  /** By default from the pin to the newest version. */
  'changes.compare': defineCall({ project, name, from: side, to: side }).returns<LibraryChanges & { id: number }>(),
  /** One file of the project's latest comparison. */
  'changes.file': defineCall({ project, id: zod.number(), path: zod.string() }).returns<FileSides>(),
  /** A diff against git, with its changelogs. */
  'changes.markdown': defineCall({ project, from: zod.string(), to: zod.optional(zod.string()) }).returns<string>(),
  'patch.read': defineCall({ project, name }).returns<Patch>(),
  /** The files of a library's patch, and those that were edited in the cache. */
  'patch.status': defineCall({ project, name }).returns<{ files: string[]; edited: string[]; problem?: Failure }>(),
  /** The pinned library that a source file belongs to, and where its patch is or would be. */
  'patch.locate': defineCall({ project, file: zod.string() }).returns<
    { name: string; path: string; patch: string; isPatched: boolean } | undefined
  >(),
};
