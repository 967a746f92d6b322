import { basename, dirname, join, resolve } from 'node:path';
import { HaftError } from '../../../../shared/errors';
import { listWords } from '../../../../shared/format';
import { pinFolderName } from '../../../../shared/pins/pin';
import { formatOf, toolOf } from '../../formats';
import { buildFilesIn, isBuildFile, isFragment } from '../../formats/build-files';
import type { BuildFile } from '../../formats/description';
import { readingOf } from '../../graph/pins/reading';
import type { Context } from '../../storage/context';
import { ancestors, isFile, isInside } from '../../system/paths';
import { fromRoot } from '../../system/shown-path';
import { isOwnFolder, walk } from '../../system/walk';
import { choicesOf } from './choices';

export interface FoundBuildFile extends BuildFile {
  /** All that match as well as this one does. */
  matches: string[];
  mustAsk: boolean;
}

/** An hxml file runs in `cwd`. Lime and Flow always run beside their project file. */
export function namedBuildFile(name: string, cwd: string): BuildFile {
  const file = resolve(cwd, name);
  if (!formatOf(file)?.isBuild)
    throw new HaftError('no-build-file', `${file} is not a build file.`, 'Name an hxml, Lime or Flow project file.');
  if (!isFile(file)) throw new HaftError('no-build-file', `${file} does not exist.`, 'Choose another build file.');
  return { file, cwd: toolOf(file) ? dirname(file) : cwd };
}

/** What the project's mode builds when the user is in the folder `start`. The search ends at the project's root. */
export function findBuildFile({ settings, host, layout }: Context, project: string, start = project): FoundBuildFile {
  const { buildPatterns, severalBuildFiles } = settings.read();
  const { mode, file: pinned, preferredFile } = choicesOf({ layout, folder: project });
  if (mode === 'project' && pinned) return { ...namedBuildFile(pinned, project), matches: [], mustAsk: false };
  const folders = ancestors(isInside(project, start) ? start : project).filter(
    (folder) => folder === project || (isInside(project, folder) && basename(folder) !== pinFolderName),
  );
  const reading = readingOf({ folder: project, layout, env: host.env }, host.platform);
  const search = (skipsFragments: boolean) => {
    const isUsable = (file: string) =>
      !skipsFragments || file === resolve(project, preferredFile) || !isFragment(reading, file);
    for (const cwd of folders) {
      for (const pattern of buildPatterns.filter(Boolean)) {
        const matches = buildFilesIn(cwd, pattern)
          .map((name) => join(cwd, name))
          .filter(isUsable);
        const preferred = matches.find((match) => match === resolve(project, preferredFile));
        const mustAsk = matches.length > 1 && !preferred && severalBuildFiles === 'ask';
        if (matches[0]) return { file: preferred ?? matches[0], cwd, matches, mustAsk };
      }
    }
    return undefined;
  };
  // A fragment is better than nothing: it may still check some code.
  const found = search(true) ?? search(false);
  if (found) return found;
  throw new HaftError(
    'no-build-file',
    `${folders[0]} has no build file (${listWords(buildPatterns, 'or')})${folders.length > 1 ? ', nor has a folder above it' : ''}.`,
    'Add a build.hxml there, or name the file to build.',
  );
}

export const severalMatches = ({ cwd, matches }: FoundBuildFile): HaftError =>
  new HaftError(
    'several-build-files',
    `${cwd} has several build files: ${listWords(matches.map((file) => basename(file)))}.`,
    'Name the one to build, or pin it with `haft mode project FILE`.',
  );

/** Every build file that project mode could pin, from the root, the shallowest first. */
export function allBuildFiles(project: string): string[] {
  const enters = (name: string) => isOwnFolder(name) && !/^(haxe_libraries|bin|export)$/i.test(name);
  const { files } = walk(project, { enters, takes: (_, path) => isBuildFile(path) }, 2000);
  return files.map((file) => fromRoot(project, file));
}
