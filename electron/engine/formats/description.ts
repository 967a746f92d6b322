import { basename } from 'node:path';
import type { BuildKind } from '../../../shared/contract/builds';
import type { Failure } from '../../../shared/errors';
import type { ProjectFolder, Scope } from '../project/scope';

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
  kind: BuildKind | 'manifest' | 'hmm' | 'list';
  file: string;
  /** Every file that was read, or looked for, to make this. */
  files: string[];
  includes: { from: string; to: string }[];
  /** False for a fragment, which only makes sense inside another file. */
  builds: boolean;
  /** A macro can do work of its own, with no target. */
  runsMacro?: boolean;
  /** All that it makes is a description of the types, or pages from one. */
  isDocumentation?: boolean;
  /** The main classes of an hxml file. */
  mains?: string[];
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
  /** It is a program, so only running it tells all the libraries that it uses. */
  isProgram?: boolean;
  /** Whether it sets environment variables, which a macro may read. */
  setsEnvironment?: boolean;
  /** What only running the project's code could tell. */
  unknown: string[];
  problems: { file: string; failure: Failure }[];
}

export const blankDescription = (kind: Description['kind'], file: string): Description => ({
  ...{ kind, file, files: [file], includes: [], builds: false, targets: [], libraries: [] },
  ...{ classPaths: [], inputs: [], outputs: [], unknown: [], problems: [] },
});

/** A build file, and the folder that it runs in. Both are absolute. */
export interface BuildFile {
  file: string;
  cwd: string;
}

export interface BuildRequest extends BuildFile {
  /** Of an hxml file: a target's name, number or platform. For a tool: its own word. A description without one covers all. */
  target?: string;
  debug?: boolean;
  /** A configuration's shell command, which takes the place of `file`. */
  command?: string;
  /** More arguments for the compiler, or for the tool. */
  extra?: readonly string[];
}

/** All that a format may know of the world. Nothing in it runs anything. */
export interface Reading {
  place: ProjectFolder & { version?: string };
  platform: NodeJS.Platform;
  /** From the disk or from a commit. */
  read(file: string): string | undefined;
  /** Where a library is on this machine. */
  folderOf(library: string): string | undefined;
  /** With it, the class paths and inputs of an hxml file take in what its pins add. */
  scope?: Scope;
}

/** One kind of project file. Nothing outside its own file guesses it from a name. */
export interface Format {
  kind: Description['kind'];
  /** Whether a file of this name can be one. Only where two formats share a name may it look into the file. */
  matches(name: string, file: string): boolean;
  /** False for a name that is too common for a search to open every such file. */
  isUsual?(name: string): boolean;
  /** For a name that other programs use too. */
  recognizes?(name: string, text: () => string): boolean;
  /** Whether Haft builds it. Others only name libraries. */
  isBuild?: boolean;
  /** A file of this name is part of a library, and no build of its own. */
  isPart?(name: string): boolean;
  /** The library whose tool builds it, one target at a time and beside the file. Without one, the compiler reads it. */
  tool?: string;
  /** A build fails unless each library has the version that it names. */
  bindsVersions?: boolean;
  /** Fills in a description. What it throws becomes the file's problem. */
  describe(description: Description, request: BuildRequest, reading: Reading): void;
  /** Its text with these libraries added, or taken out. */
  withLibraries?(text: string, file: string, names: readonly string[]): string;
  withoutLibraries?(text: string, file: string, names: readonly string[]): string;
}

/** A build's outputs without the compiler's dump folder, which every build in one folder shares. */
export const productsOf = ({ outputs }: Description): string[] => outputs.filter((path) => basename(path) !== 'dump');
