import { join, sep } from 'node:path';
import { libraryRoots, listLines } from '../../../engine/graph/tools/haxelib-answers';
import { pinsOf } from '../../../engine/project/pins';
import type { Scope } from '../../../engine/project/scope';
import { captureProcess } from '../../../engine/system/process';
import { haxelibCommand } from '../../../engine/toolchain/compiler';
import { printFailure } from '../../output/terminal';
import { runInForeground } from '../foreground';
import { answer, writeError } from '../output';
import { movedTo, type Shim, scopeOf, unwrap, withToolchain } from '../shim';
import { answerPath, nameOf } from './answers';
import { noEffectOf } from './no-effect';
import { runFolder, runLibrary } from './run';
import { type HaxelibLine, hasSwitch, parseHaxelibLine } from './switches';

const usesNetwork = /^(install|update|upgrade|selfupdate|set|local|state|search|info|user|submit|register|git|hg)$/;

/** Hands a command to the real haxelib, which is told of the mirror and the registry setting. */
async function passOn(shim: Shim, scope: Scope, line: HaxelibLine): Promise<number> {
  const { words, switches } = line;
  const notice = noEffectOf(scope, words, shim.host.platform);
  if (notice) printFailure(notice, 'warning');
  const given = line.remote ?? shim.host.env.HAXELIB_REMOTE;
  const route = usesNetwork.test(words[0] ?? '') ? unwrap(await shim.haxelibRoute(given)) : undefined;
  const remote = route?.remote ?? line.remote;
  const args = [...(remote ? ['-R', remote] : []), ...switches, ...words];
  const command = haxelibCommand(shim.host, await withToolchain(shim, scope), args, shim.cwd);
  return runInForeground({ ...command, env: { ...command.env, ...route?.env } });
}

async function answerList(shim: Shim, scope: Scope, filter = ''): Promise<string[]> {
  const pinned = listLines(scope, filter);
  if (scope.resolveLibs === 'scoped') return pinned;
  const command = haxelibCommand(
    shim.host,
    await withToolchain(shim, scope),
    ['list', filter].filter(Boolean),
    shim.cwd,
  );
  const pins = pinsOf(scope);
  const installed = (await captureProcess(shim.host, command)).stdout.toString().split(/\r?\n/);
  return [...pinned, ...installed.filter((line) => line !== '' && !pins.spellingOf(nameOf(line)))];
}

export async function runHaxelib(start: Shim, args: string[]): Promise<number> {
  const line = parseHaxelibLine(args);
  const shim = line.folders.reduce(movedTo, start);
  const scope = scopeOf(shim);
  const [command, ...words] = line.words;
  const [name, ...others] = words;
  const toHaxelib = () => passOn(shim, scope, line);
  if (command === 'run-dir' && name !== undefined) return runFolder(shim, scope, name, others[0], others.slice(1));
  if (hasSwitch(line, 'global')) return toHaxelib();
  if (command === 'list' && scope.resolveLibs !== 'haxelib') return answer(() => answerList(shim, scope, name));
  // Lime takes a library outside this folder for a development copy.
  if (command === 'config' && scope.resolveLibs === 'scoped')
    return answer(async () => [join(scope.layout.cache, sep)]);
  if (name === undefined) return toHaxelib();

  const pins = pinsOf(scope);
  const isForHaxelib = (reference: string) =>
    !reference.startsWith('ndll:') &&
    (scope.resolveLibs === 'haxelib' || (scope.resolveLibs === 'mixed' && !pins.spellingOf(nameOf(reference))));
  if (command === 'path' && !words.every(isForHaxelib)) return answer(() => answerPath(shim, scope, words));
  if (command === 'libpath' && !words.every(isForHaxelib))
    return answer(() => libraryRoots(scope, words.map(nameOf), (unpinned) => answerPath(shim, scope, [unpinned])));
  const ran =
    command === 'run' && !isForHaxelib(name) ? await runLibrary(shim, scope, nameOf(name), others) : undefined;
  if (ran !== undefined) return ran;
  const status = await toHaxelib();
  if (status !== 0 && command === 'path' && scope.resolveLibs === 'mixed' && !scope.isGlobal && !scope.isMask)
    writeError('A library can also be pinned, with `haft add`.\n');
  return status;
}
