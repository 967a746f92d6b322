import { resolve } from 'node:path';
import { describeShims } from '../../../shared/shims';
import type { Invocation } from '../invocation';
import { print, printJson, remark } from '../output/terminal';
import { action, type CommandGroup, jsonOption } from './define';

const loadInstaller = () => import('../../engine/shims/install');

async function showShims({ context }: Invocation, options: { json?: boolean }) {
  const status = (await loadInstaller()).shimStatus(context);
  if (options.json) printJson(status);
  else print(describeShims(status));
}

async function install({ context, cwd }: Invocation, { dir, force }: { dir?: string; force?: boolean }) {
  remark(
    describeShims(await (await loadInstaller()).installShims(context, { folder: dir && resolve(cwd, dir), force })),
  );
}

async function uninstall({ context }: Invocation) {
  const { shimStatus, uninstallShims } = await loadInstaller();
  const before = shimStatus(context);
  await uninstallShims(context);
  remark(before.state === 'absent' ? describeShims(before) : `Removed the shims from ${before.folder}.`);
}

async function exec(invocation: Invocation, [program = '', ...args]: string[], options: { haxe?: string }) {
  const { context, cwd, job } = invocation;
  const { findScope } = await import('../../engine/project/scope');
  const { chooseVersion } = await import('../../engine/toolchain/choose-version');
  const { toolchainEnvironment } = await import('../../engine/toolchain/environment');
  const { runInForeground } = await import('../shims/foreground');
  const { withToolchain } = await import('../shims/shim');
  const { shimFor } = await import('../shims/download');
  const { host } = context;
  const pinned = findScope(host, cwd);
  const version = options.haxe ? await chooseVersion(context, pinned.folder, options.haxe, job.signal) : pinned.version;
  const scope = await withToolchain(shimFor(host, invocation), { ...pinned, version });
  return runInForeground({ program, args, cwd, env: toolchainEnvironment(host, scope) });
}

export const terminalCommands: CommandGroup = (program, host) => {
  program
    .command('exec')
    .description("run a command with the project's toolchain first on PATH")
    .argument('<command...>', 'the program and its arguments')
    .option('--haxe <version>', 'use this Haxe version instead of the pinned one')
    .passThroughOptions()
    .action(action(host, exec));
  const shims = program.command('shims').description('put haxe, haxelib, neko and lix on PATH, or take them off');
  shims
    .command('status', { isDefault: true })
    .description('say where the shims are')
    .addOption(jsonOption())
    .action(action(host, showShims));
  shims
    .command('install')
    .description('write the shims, and put their folder on PATH')
    .option('--dir <folder>', 'write them to this folder, and leave PATH alone')
    .option('--force', "set aside other programs' files of the same names")
    .action(action(host, install));
  shims
    .command('uninstall')
    .description('remove the shims, and put back what they replaced')
    .action(action(host, uninstall));
  program.addHelpText('after', '\nRun a Haxe class as a script with `haft pack.Class [args...]`.');
  // These take their arguments before commander sees them, and are here for the help.
  program.command('haxe [args...]').description('run the pinned compiler, with -lib resolved from the pins');
  program
    .command('haxelib [args...]')
    .description('run haxelib, with path, libpath, list, config and run answered from the pins');
  for (const name of ['lime', 'openfl', 'flixel'])
    program.command(`${name} [args...]`).description(`run the pinned ${name}'s own command`);
  program.command('lix [args...]').description("run lix's own commands; see `haft lix help`");
  program.command('neko [args...]').description('run the Neko that fits the pinned compiler');
};
