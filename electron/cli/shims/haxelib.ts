import { libraryRoots, pathLines } from '../../engine/libraries/haxelib-answers';
import { commandLineTokens } from '../../engine/project/arguments';
import { PinFolder } from '../../engine/project/pins';
import { resolveSection } from '../../engine/project/resolve';
import type { Scope } from '../../engine/project/scope';
import { isFolder } from '../../engine/system/paths';
import { haxelibCommand } from '../../engine/toolchain/compiler';
import { completeSection } from './compile';
import { runInForeground } from './foreground';
import { answer } from './output';
import { runFolder, runLibrary } from './run-library';
import { movedTo, type Shim, scopeOf, withToolchain } from './shim';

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

const nameOf = (reference: string) => reference.replace(/:.*/s, '');

async function answerPath(shim: Shim, scope: Scope, references: string[]): Promise<string[]> {
  const pins = new PinFolder(scope.folder);
  // As in lix, the pin decides the version, whichever one Lime's project file asks for.
  const isPinned = (reference: string) => scope.resolveLibs !== 'haxelib' && pins.spellingOf(nameOf(reference));
  const names = rejoinFolders(references).map((reference) => (isPinned(reference) ? nameOf(reference) : reference));
  const options = commandLineTokens(scope, names, shim.cwd).map((name) => ({
    ...name,
    text: '-lib',
    value: name.text,
  }));
  const section = resolveSection(scope, { cwd: scope.folder, options, run: [] }, pins);
  return pathLines(await completeSection(shim, scope, { ...section, cwd: shim.cwd }), scope.folder);
}

export async function runHaxelib(start: Shim, args: string[]): Promise<number> {
  let shim = start;
  const rest = [...args];
  const flags: string[] = [];
  while (rest[0]?.startsWith('-')) {
    const flag = rest.shift() ?? '';
    if (/^--?cwd$/.test(flag) && rest[0] !== undefined) shim = movedTo(shim, rest.shift() ?? '');
    else flags.push(flag);
  }
  const [command, ...words] = rest;
  const scope = scopeOf(shim);
  const passOn = async () =>
    runInForeground(haxelibCommand(shim.host, await withToolchain(shim, scope), [...flags, ...rest], shim.cwd));
  const [name, ...others] = words;
  if (name === undefined || flags.includes('--global')) return passOn();
  if (command === 'path') return answer(() => answerPath(shim, scope, words));
  if (command === 'run-dir') return runFolder(shim, scope, name, others[0], others.slice(1));
  const pins = new PinFolder(scope.folder);
  const isForHaxelib = (reference: string) =>
    scope.resolveLibs === 'haxelib' || (scope.resolveLibs === 'mixed' && !pins.spellingOf(nameOf(reference)));
  if (command === 'libpath' && !words.every(isForHaxelib)) {
    return answer(() => libraryRoots(scope, words.map(nameOf), (unpinned) => answerPath(shim, scope, [unpinned])));
  }
  if (command === 'run' && !isForHaxelib(name))
    return (await runLibrary(shim, scope, nameOf(name), others)) ?? passOn();
  return passOn();
}
