import { basename, dirname, join, relative, resolve } from 'node:path';
import picomatch from 'picomatch';
import { commandLine } from '../../../../shared/command-line';
import { HaftError, orElse } from '../../../../shared/errors';
import { listWords } from '../../../../shared/format';
import { pinFolderName } from '../../../../shared/pins/pin';
import { describe, describeWhereItRuns, formatOf, toolOf } from '../../formats';
import { buildFilesBelow, buildFilesIn, isBuildFile, isDocumentation, isMainBuild } from '../../formats/build-files';
import type { BuildFile } from '../../formats/description';
import { builtByOthers } from '../../formats/other-frameworks';
import { readingOf } from '../../graph/pins/reading';
import { placeOf } from '../../project/scope';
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

const readingFor = (context: Context, project: string) => readingOf(placeOf(context, project), context.host.platform);

/** An hxml file runs in `cwd`, unless its paths hold only in another folder. A tool runs beside its project file. */
export function namedBuildFile(context: Context, project: string, name: string, cwd = project): BuildFile {
  const file = resolve(cwd, name);
  if (!formatOf(file)?.isBuild)
    throw new HaftError('no-build-file', `${file} is not a build file.`, 'Name an hxml, Lime or Flow project file.');
  if (!isFile(file)) throw new HaftError('no-build-file', `${file} does not exist.`, 'Choose another build file.');
  if (toolOf(file)) return { file, cwd: dirname(file) };
  const isAtRoot = cwd === project && dirname(file) === project;
  return { file, cwd: isAtRoot ? cwd : describeWhereItRuns(readingFor(context, project), file, cwd).cwd };
}

/**
 * What default mode builds when the user is in the folder `start`. The search goes up to the project's root, and
 * then down into its subfolders.
 */
export function findBuildFile(context: Context, project: string, start = project): FoundBuildFile {
  const { buildPatterns, severalBuildFiles } = context.settings.read();
  const { preferredFiles } = choicesOf({ layout: context.layout, folder: project });
  const folders = ancestors(isInside(project, start) ? start : project).filter(
    (folder) => folder === project || (isInside(project, folder) && basename(folder) !== pinFolderName),
  );
  const reading = readingFor(context, project);
  const patterns = buildPatterns.filter(Boolean);
  const isPreferred = (file: string) => preferredFiles.includes(fromRoot(project, file));

  const rankOf = (file: string) => preferredFiles.indexOf(fromRoot(project, file));
  const chosenAmong = (matches: string[]): FoundBuildFile | undefined => {
    const preferred = matches.filter(isPreferred).sort((a, b) => rankOf(b) - rankOf(a))[0];
    const file = preferred ?? matches[0];
    const mustAsk = matches.length > 1 && !preferred && severalBuildFiles === 'ask';
    return file ? { ...namedBuildFile(context, project, file, dirname(file)), matches, mustAsk } : undefined;
  };
  const upwards = (isUsable: (file: string) => boolean) => {
    for (const folder of folders)
      for (const pattern of patterns) {
        const files = buildFilesIn(folder, pattern).map((name) => join(folder, name));
        const found = chosenAmong(files.filter((file) => isPreferred(file) || isUsable(file)));
        if (found) return found;
      }
    return undefined;
  };
  const downwards = () => {
    const foreign = builtByOthers(project);
    if (foreign) throw foreign;
    const matches = picomatch(patterns, { nocase: true });
    return chosenAmong(buildFilesBelow(reading).filter((file) => matches(basename(file))));
  };

  // A file with no target is better than nothing: it may still check some code.
  const found =
    upwards((file) => isMainBuild(reading, file)) ?? downwards() ?? upwards((file) => !isDocumentation(reading, file));
  if (found) return found;
  const documentation = upwards(() => true)?.file;
  const named = documentation && relative(start, documentation);
  throw new HaftError(
    'no-build-file',
    named
      ? `${named} only makes documentation, and ${project} has no other build file.`
      : `${folders[0]} has no build file (${listWords(buildPatterns, 'or')})${folders.length > 1 ? ', nor has a folder above it' : ''}.`,
    named
      ? `To build it, run ${commandLine('haft build', named)}.`
      : 'Add a build.hxml there, or name the file to build.',
  );
}

export const severalMatches = ({ cwd, matches = [] }: BuildFile & { matches?: string[] }): HaftError =>
  new HaftError(
    'several-build-files',
    `${cwd} has several build files: ${listWords(matches.map((file) => fromRoot(cwd, file)))}.`,
    'Name the one to build, or pin it with `haft mode project FILE`.',
  );

/** Every build file that project mode could pin, from the root, the shallowest first. */
export function allBuildFiles(project: string): string[] {
  const enters = (name: string) => isOwnFolder(name) && !/^(haxe_libraries|bin|export)$/i.test(name);
  const { files } = walk(project, { enters, takes: (_, path) => isBuildFile(path) }, 2000);
  return files.map((file) => fromRoot(project, file));
}

/** The default build of each folder that has one. A file that another of them includes is left to that one. */
export function partsOf(context: Context, project: string): BuildFile[] {
  const reading = readingFor(context, project);
  const folders = new Set([project, ...buildFilesBelow(reading).map(dirname).sort()]);
  const parts = [...folders].flatMap((folder) => {
    const found = orElse(() => findBuildFile(context, project, folder), undefined);
    return found && dirname(found.file) === folder && isMainBuild(reading, found.file)
      ? { file: found.file, cwd: found.cwd }
      : [];
  });
  const included = new Set(parts.flatMap((part) => describe(reading, part).includes.map(({ to }) => to)));
  return parts.filter(({ file }) => !included.has(file));
}
