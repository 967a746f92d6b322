import type { BuildKind } from '../../../shared/contract/builds';
import type { Failure } from '../../../shared/errors';
import type { Scope } from '../project/scope';

/** A library that a file asks for. */
export interface Need {
  name: string;
  /** As written: a version, a pattern such as `1.*`, `git`, `hg`, `dev`, or an address with its scheme. */
  version?: string;
  /** A folder that stands for the library, as written, with the folder that it counts from. */
  local?: { path: string; base: string };
  /** The library's root inside its repository. */
  subfolder?: string;
  /** The file that asks. */
  by: string;
  /** The library that this file belongs to, if it is not the project's own. */
  via?: string;
  /** Set when only some targets or defines need it. */
  condition?: string;
  isOptional?: boolean;
  /** No line names it: the target or the kind of file needs it. */
  isImplied?: boolean;
  /** Why no pin can say it. */
  obstacle?: string;
}

/** What one project file builds, needs, reads and writes. All paths are absolute. */
export interface Description {
  kind: BuildKind | 'manifest' | 'hmm';
  file: string;
  /** Every file that was read, or looked for, to make this. */
  files: string[];
  includes: { from: string; to: string }[];
  /** False for a fragment, which only makes sense inside another file. */
  builds: boolean;
  /** A macro can do work of its own, with no target. */
  runsMacro?: boolean;
  targets: string[];
  /** The target that the file marks for completions. */
  markedTarget?: string;
  libraries: Need[];
  /** A haxelib repository that the file chooses. */
  repository?: string;
  classPaths: string[];
  /** Resources, assets and templates: files, and folders of which every file counts. */
  inputs: string[];
  outputs: string[];
  /** The folder that holds the built page, for a framework's browser target. */
  site?: string;
  /** Whether it sets environment variables, which a macro may read. */
  setsEnvironment?: boolean;
  /** What only running the project's code could tell. */
  unknown: string[];
  problems: { file: string; failure: Failure }[];
}

/** The file to describe, and how it would be built. Without a target, the description covers every one. */
export interface Subject {
  file: string;
  cwd: string;
  target?: string;
  debug?: boolean;
  extra?: readonly string[];
}

/** All that a format may know of the world. Nothing in it runs anything. */
export interface Reading {
  place: Pick<Scope, 'layout' | 'folder' | 'env'> & { version?: string };
  platform: NodeJS.Platform;
  /** From the disk or from a commit. */
  read(file: string): string | undefined;
  /** Where a library is on this machine. */
  folderOf(library: string): string | undefined;
  /** With it, the class paths and inputs of an hxml file take in what its pins add. */
  scope?: Scope;
}

/** Fills in a description. What it throws becomes the file's problem. */
export type Format = (description: Description, subject: Subject, reading: Reading) => void;
