import { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { commandLine } from '../../../../shared/command-line';
import { HaftError } from '../../../../shared/errors';
import { classPathFlags, parseHxml, valuesOf } from '../../../../shared/hxml';
import { splitWords } from '../../../../shared/words';
import type { ChosenBuild } from '../../build/order';
import { withTarget } from '../../build/sections';
import type { TrialRun } from '../../build/trials/try-build';
import { isLimeOutput } from '../../formats/lime';
import { readingOf } from '../../graph/pins/reading';
import { findProgram } from '../../system/find-program';
import type { Host } from '../../system/host';
import { isFile, isFolder, namesIn } from '../../system/paths';
import { readText } from '../../system/text';
import { walk } from '../../system/walk';
import { filesBelow } from '../zip';
import type { Product } from './hxml';

const isDebugFlag = (word: string) => /^(--?debug|-release|-final|-Ddebug|-D(js[-_])?source[-_]map\S*)$/.test(word);

/** Lime's release build is `-final`. It never removes a file from its output, hence `-clean`. */
export function limeRelease(host: Host, request: ChosenBuild): ChosenBuild {
  const [target, ...flags] = splitWords(request.target ?? '').filter((word) => !isDebugFlag(word));
  if (/^(android|ios|iphone.*|tvos)$/.test(target ?? '')) {
    const hint = `Make its signed package with ${commandLine('haft lime build', target ?? '')} and -final.`;
    throw new HaftError('nothing-to-export', `Players get ${target} games from a store, and not as a zip.`, hint);
  }
  // Its usual minifier needs Java, and its other one comes with a Node of its own.
  const minifier = findProgram(host, 'java') ? [] : ['-terser'];
  const extra = [
    '-final',
    '-clean',
    ...minifier,
    ...flags,
    ...(request.extra ?? []).filter((word) => !isDebugFlag(word)),
  ];
  return { ...request, target, debug: false, extra };
}

/** Lime keeps each target's `bin` beside its `haxe`. The one that has just been built is the newest. */
function builtTarget(outputs: readonly string[]): string | undefined {
  const enters = (name: string) => !/^(bin|obj|haxe)$/.test(name);
  const builtAt = (folder: string) =>
    Math.max(...namesIn(join(folder, 'haxe')).map((name) => statSync(join(folder, 'haxe', name)).mtimeMs));
  return outputs
    .flatMap((output) => walk(output, { enters, takes: () => false }, 200).folders)
    .filter((folder) => isLimeOutput(folder) && isFolder(join(folder, 'bin')))
    .sort((a, b) => builtAt(b) - builtAt(a))[0];
}

/** Builds a Lime project afresh, and gives its target's output folder, or else the exit code. */
export async function productOfLime(
  { context, build, aside, compile }: TrialRun,
  signal: AbortSignal,
): Promise<Product | number> {
  const { scope, request, description } = build;
  const status = await compile(build, signal);
  if (status !== 0) return status;
  const folder = builtTarget(aside && isFolder(aside) ? [aside] : description.outputs);
  if (!folder)
    throw new HaftError(
      'nothing-to-export',
      `Lime left no output folder for ${request.file}.`,
      "Check the project's app path.",
    );
  // With npm, the page is a folder deeper.
  const root = join(folder, 'bin', isFile(join(folder, 'bin', 'dist', 'index.html')) ? 'dist' : '');
  const paths = filesBelow(root).filter((path) => !/\.(js\.map|pdb)$/.test(path));
  const hxml = ['final.hxml', 'release.hxml'].map((name) => join(folder, 'haxe', name)).find(isFile);
  const compiled = valuesOf(parseHxml((hxml && readText(hxml)) || '', hxml ?? ''), classPathFlags);
  const reading = readingOf(scope, context.host.platform);
  const named = description.libraries.flatMap(({ name }) => (name === 'hxp' ? [] : (reading.folderOf(name) ?? [])));
  return {
    target: withTarget(context.host, scope, request).target ?? '',
    root,
    contents: new Map(paths.map((path) => [path, join(root, path)])),
    classPaths: [...compiled.map((path) => resolve(request.cwd, path)), ...named],
  };
}
