import { errorCode } from '../../../../shared/errors';
import { originMark } from '../../../engine/cache/marks';
import { statusesOf } from '../../../engine/graph/pins/pin-status';
import { pathLines } from '../../../engine/graph/tools/haxelib-answers';
import { type ResolvedSection, resolveSection } from '../../../engine/project/arguments/resolve';
import { commandLineTokens } from '../../../engine/project/arguments/tokens';
import { type PinFolder, pinsOf } from '../../../engine/project/pins';
import { projectVariable, type Scope } from '../../../engine/project/scope';
import { isFile, isFolder } from '../../../engine/system/paths';
import { storeAnswer, storedAnswerNames, storeMissing } from '../../../engine/toolchain/stored-answers';
import { completeSection } from '../compile';
import { refuseMismatches } from '../libraries';
import { describeFailure } from '../output';
import type { Shim } from '../shim';

/** More would delay a tool's start, and the rest are stored when they are first asked for. */
const mostPreparedAnswers = 64;

/** The compiler passes `ndll:FOLDER` through a shell unquoted, so a folder with spaces arrives in pieces. */
function rejoinFolders(words: string[]): string[] {
  const rest = [...words];
  const joined: string[] = [];
  while (rest.length > 0) {
    const isWhole = (_: string, last: number) =>
      isFolder(
        rest
          .slice(0, last + 1)
          .join(' ')
          .slice('ndll:'.length),
      );
    const extra = rest[0]?.startsWith('ndll:') ? Math.max(0, rest.findIndex(isWhole)) : 0;
    joined.push(rest.splice(0, extra + 1).join(' '));
  }
  return joined;
}

export const nameOf = (reference: string): string => reference.replace(/:.*/s, '');

function sectionFor(scope: Scope, pins: PinFolder, names: string[], cwd: string, files?: Set<string>): ResolvedSection {
  const options = commandLineTokens(scope, names, cwd).map((name) => ({ ...name, text: '-lib', value: name.text }));
  return resolveSection(scope, { cwd: scope.folder, options, run: [] }, pins, files);
}

function remember(scope: Scope, pins: PinFolder, name: string): void {
  storeAnswer(scope, name, (files) => {
    const section = sectionFor(scope, pins, [name], scope.folder, files);
    const libraries = statusesOf(scope, section.libraries);
    refuseMismatches(libraries);
    // The answer ends when another address takes its folder back.
    const marks = libraries.flatMap(({ root }) =>
      root ? originMark.file({ layout: scope.layout, folder: root }) : [],
    );
    for (const mark of marks.filter(isFile)) files.add(mark);
    return section.deferred.length === 0 ? pathLines(scope, pins, section, [name]) : undefined;
  });
}

export async function answerPath(shim: Shim, scope: Scope, references: string[]): Promise<string[]> {
  const pins = pinsOf(scope);
  // As in lix, the pin decides the version, whichever one Lime's project file asks for.
  const isPinned = (reference: string) => scope.resolveLibs !== 'haxelib' && pins.spellingOf(nameOf(reference));
  const names = rejoinFolders(references).map((reference) => (isPinned(reference) ? nameOf(reference) : reference));
  const only = names.length === 1 && scope.folder === shim.host.env[projectVariable] ? names[0] : undefined;
  try {
    const section = sectionFor(scope, pins, names, shim.cwd);
    if (only && isPinned(only)) remember(scope, pins, only);
    return pathLines(scope, pins, await completeSection(shim, scope, { ...section, cwd: shim.cwd }), names);
  } catch (error) {
    if (only && errorCode(error) === 'pin-missing' && !isPinned(only))
      storeMissing(scope, only, describeFailure(error));
    throw error;
  }
}

/** Before a tool starts, so that even its first `haxelib path` calls start no Node. */
export function prepareAnswers(scope: Scope): void {
  if (scope.resolveLibs === 'haxelib') return;
  const pins = pinsOf(scope);
  const stored = storedAnswerNames(scope);
  for (const name of pins.names().slice(0, mostPreparedAnswers)) if (!stored.has(name)) remember(scope, pins, name);
}
