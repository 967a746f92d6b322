import { closeSync, existsSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { orElse } from '../../../../shared/errors';
import { byCodeUnit } from '../../../../shared/format';
import { haxercName } from '../../project/haxerc';
import { isFile } from '../../system/paths';
import { fromRoot } from '../../system/shown-path';
import { decodeText } from '../../system/text';
import { walk } from '../../system/walk';
import { manifestName } from '../manifest';
import { isSkippedFolder } from '../project-files';
import type { Clue, ClueSource } from './clue';
import { guides, scripts } from './haxelib-commands';
import { listSources } from './lists';
import { compilerOutput, levels } from './traces';
import { workflows } from './workflows';

const deepestFolder = 3;
/** A clue stands near the top of a large file. */
const mostBytes = 200_000;

/** The surest first. */
const sources = [...listSources, scripts, workflows, guides, levels];

function startOf(file: string): string {
  const handle = openSync(file, 'r');
  try {
    const buffer = Buffer.alloc(mostBytes);
    return decodeText(buffer.subarray(0, readSync(handle, buffer)));
  } finally {
    closeSync(handle);
  }
}

const cluesIn = (source: ClueSource, file: string): Clue[] =>
  orElse(() => source.read(startOf(file), file), []).map((clue) => ({ ...clue, by: file }));

/** Every version that a project's other files name, the surest first. `outputs` are what its builds write. */
export function cluesOf(project: string, outputs: readonly string[]): Clue[] {
  const pathOf = (file: string) => fromRoot(project, file);
  const isOthers = (folder: string) =>
    [manifestName, haxercName, '.git'].some((name) => existsSync(join(folder, name)));
  const { files } = walk(project, {
    enters: (name, folder) =>
      (name === '.github' || !isSkippedFolder(name)) &&
      pathOf(folder).split('/').length <= deepestFolder &&
      !isOthers(folder),
    takes: (_, file) => sources.some(({ matches }) => matches(pathOf(file))),
    skipsLinks: true,
  });
  const depthOf = (file: string) => pathOf(file).split('/').length;
  files.sort((a, b) => depthOf(a) - depthOf(b) || byCodeUnit(a, b));
  return [
    ...sources.flatMap((source) =>
      files.filter((file) => source.matches(pathOf(file))).flatMap((file) => cluesIn(source, file)),
    ),
    ...outputs
      .filter((file) => compilerOutput.matches(file) && isFile(file))
      .flatMap((file) => cluesIn(compilerOutput, file)),
  ];
}
