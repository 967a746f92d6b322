import { basename } from 'node:path';
import { type LearnedInputs, watchedBy } from '../build/watch/watch-inputs';
import { classPathsOf, type ResolvedSection, resolveSection } from '../project/arguments/resolve';
import { splitSections } from '../project/arguments/sections';
import { targetOf } from '../project/arguments/target';
import { pinsOf } from '../project/pins';
import type { Scope } from '../project/scope';
import { isFolder, isInside } from '../system/paths';

/** What a bundler should watch. */
export interface Inputs {
  /** Some may not exist yet. */
  files: string[];
  /** Folders in which any change counts. One that holds the bundler's or the build's output is not among them. */
  folders: string[];
  /** Those of the folders that the `watch` option names. */
  extraPaths: string[];
}

export const namespaceOf = (file: string): string => basename(file, '.hxml');

/** The sections of an hxml file, each with the added arguments. */
export function resolveWith(scope: Scope, file: string, cwd: string, added: string[]): ResolvedSection[] {
  const extras = splitSections(scope, added, cwd).flatMap(({ options }) => options);
  return splitSections(scope, [file], cwd).map((section) =>
    resolveSection(scope, { ...section, options: [...section.options, ...extras] }),
  );
}

export function inputsOf(
  scope: Scope,
  file: string,
  cwd: string,
  sections: ResolvedSection[],
  extraPaths: string[],
  learned: LearnedInputs,
): Inputs {
  const { inputs } = watchedBy(scope, process.platform, { file, cwd }, extraPaths, learned);
  const listed = inputs.flatMap(({ path, aspect }) => (aspect === 'names' ? path : []));
  const unwatchable = [cwd, ...sections.flatMap((section) => targetOf(section).output ?? [])];
  const folders = [
    pinsOf(scope).folder,
    ...sections.flatMap(classPathsOf).map(({ path }) => path),
    ...learned.classPaths,
    ...listed,
    ...extraPaths,
  ];
  const watchable = [...new Set(folders)].filter(
    (path) =>
      isFolder(path) && !isInside(scope.layout.cache, path) && !unwatchable.some((other) => isInside(path, other)),
  );
  return {
    files: inputs.flatMap(({ path }) => (isFolder(path) ? [] : path)),
    folders: watchable,
    extraPaths: extraPaths.filter((path) => watchable.includes(path)),
  };
}
