import { join, resolve, sep } from 'node:path';
import { HaftError } from '../../../../shared/errors';
import { readManifest } from '../../../engine/formats/manifest';
import { pinnedRoot, pinStatuses, statusesOf } from '../../../engine/graph/pins/pin-status';
import { toolsHook } from '../../../engine/graph/tools/unbuilt-tools';
import { resolveArguments } from '../../../engine/project/arguments/resolve';
import { pinsOf } from '../../../engine/project/pins';
import { libraryVariable, type Scope } from '../../../engine/project/scope';
import { expandCommand, expandVariables } from '../../../engine/project/variables';
import { isFile, isFolder } from '../../../engine/system/paths';
import { shellWord } from '../../../engine/system/shell-word';
import { nekoCommand } from '../../../engine/toolchain/compiler';
import { toolchainEnvironment } from '../../../engine/toolchain/environment';
import { locateCompiler } from '../../../engine/toolchain/locate';
import { storePrograms } from '../../../engine/toolchain/stored-answers';
import { printFailure } from '../../output/terminal';
import { compile } from '../compile';
import { runInForeground } from '../foreground';
import { refuseMismatches, verifyLibraries } from '../libraries';
import { type Shim, unwrap, withToolchain } from '../shim';
import { prepareAnswers } from './answers';

/** `haxelib run-dir`: runs the library in `folder` as haxelib would, with the caller's folder as the last argument. */
export async function runFolder(
  shim: Shim,
  scope: Scope,
  name: string,
  folder: string | undefined,
  args: string[],
): Promise<number> {
  if (folder === undefined)
    throw new HaftError('usage', 'haxelib run-dir needs a folder.', 'Write `haxelib run-dir NAME FOLDER`.');
  const root = resolve(shim.cwd, folder);
  if (!isFolder(root))
    throw new HaftError('library-missing', `${name} is not in ${root}.`, 'Run `haft download` to fetch it.');
  if (name !== 'hxcpp') return runRoot(shim, scope, name, root, args);
  const { runHxcpp } = await import('../../../engine/build/cpp/compile-cache');
  const onWait = () =>
    printFailure(
      { code: 'busy', message: 'Waiting for another C++ build to finish with the compile cache.' },
      'warning',
    );
  const call = { ...shim.host, layout: scope.layout, root, cwd: shim.cwd, args, onWait };
  return runHxcpp(call, (words, variables) => runRoot(shim, scope, name, root, words, variables));
}

async function runRoot(
  shim: Shim,
  scope: Scope,
  name: string,
  root: string,
  args: string[],
  added = {},
): Promise<number> {
  const manifest = readManifest(root);
  const programArgs = [...args, join(shim.cwd, sep)];
  const variables: Record<string, string> = {
    ...added,
    HAXELIB_RUN: '1',
    HAXELIB_RUN_NAME: name,
    HAXELIB_LIBNAME: name,
    [libraryVariable]: root,
  };
  // hxcpp asks for haxelib from the compiler's folder, where Windows would find the real one before any shim.
  if (shim.host.platform === 'win32' && name === 'hxcpp') variables.NoDefaultCurrentDirectoryInExePath = '1';
  if ((name === 'lime' || name === 'hxcpp') && toolsHook(name, root))
    unwrap(await shim.download(await withToolchain(shim, scope), name));
  prepareAnswers(scope);
  const module = join(root, 'run.n');
  if (!manifest.main && isFile(module)) {
    const equipped = await withToolchain(shim, scope);
    const command = nekoCommand(shim.host, equipped, [module, ...programArgs], root);
    const { haxe } = locateCompiler(shim.host, equipped);
    if (shim.host.platform !== 'win32') storePrograms(scope, command.env, { haxe, neko: command.program });
    return runInForeground({ ...command, env: { ...command.env, ...variables } });
  }
  if (!manifest.main && !isFile(join(root, 'Run.hx'))) {
    const message = `${name} has nothing to run: ${root} has no run.n, no Run.hx and no "main" in its haxelib.json.`;
    throw new HaftError('not-runnable', message, "See the library's instructions: it may need building first.");
  }
  const libraries = pinsOf(scope).spellingOf(name) ? [name] : Object.keys(manifest.dependencies);
  const options = ['-cp', join(root, manifest.classPath), ...libraries.flatMap((library) => ['-lib', library])];
  const run = ['--run', manifest.main ?? 'Run', ...programArgs];
  const sections = resolveArguments(scope, options, root).map((section) => ({ ...section, run }));
  return compile(shim, scope, sections, variables);
}

/** Runs a pinned library's command. It gives nothing where the pin has none, and the real haxelib may know better. */
export async function runLibrary(shim: Shim, scope: Scope, name: string, args: string[]): Promise<number | undefined> {
  const pins = pinsOf(scope);
  const pin = pins.get(name);
  if (!pin) return undefined;
  const file = pins.fileOf(pin.name);
  refuseMismatches(statusesOf(scope, [pin.name]));
  // A tool such as Lime may build with any pin, and gets stored answers about them.
  await verifyLibraries(shim, scope, pinStatuses(scope));
  const [directive, second] = pin.run;
  if (second !== undefined) throw new HaftError('bad-pin', `${file} has more than one @run line.`, 'Keep one of them.');
  if (directive === undefined) return runFolder(shim, scope, pin.name, pinnedRoot(scope, pins, pin), args);
  const expand = (text: string) => expandVariables(scope, text, file, { CWD: shim.cwd });
  const [, runName, , quoted, bare] = /^haxelib run-dir (\S+) +(?:(["'])([^"']*)\2|([^\s"']+))$/.exec(directive) ?? [];
  if (runName) return runFolder(shim, scope, runName, resolve(scope.folder, expand(quoted ?? bare ?? '')), args);
  const program = [
    expandCommand(scope, directive, file, { CWD: shim.cwd }),
    ...args.map((word) => shellWord(shim.host.platform, word)),
  ].join(' ');
  const env = toolchainEnvironment(shim.host, await withToolchain(shim, scope));
  return runInForeground({ program, args: [], cwd: shim.cwd, env, shell: true });
}
