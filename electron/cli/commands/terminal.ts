import { resolve } from 'node:path';
import { describeShims } from '../../../shared/shims';
import { findScope } from '../../engine/operations/context';
import { installShims, shimStatus, toolchainEnvironment, uninstallShims } from '../../engine/operations/terminal';
import { downloadCompiler } from '../../engine/operations/toolchain';
import type { Invocation } from '../invocation';
import { print, printJson, remark } from '../output/terminal';
import { shimFor } from '../shim-services';
import { runInForeground } from '../shims/foreground';
import { withToolchain } from '../shims/shim';
import type { CommandGroup } from './define';
import { action, jsonOption } from './define';

function showShims({ context }: Invocation, options: { json?: boolean }) {
  const status = shimStatus(context);
  if (options.json) printJson(status);
  else print(describeShims(status));
}

async function install({ context, cwd }: Invocation, { dir, force }: { dir?: string; force?: boolean }) {
  remark(describeShims(await installShims(context, { folder: dir && resolve(cwd, dir), force })));
}

async function uninstall({ context }: Invocation) {
  const before = shimStatus(context);
  await uninstallShims(context);
  remark(before.state === 'absent' ? describeShims(before) : `Removed the shims from ${before.folder}.`);
}

async function exec(invocation: Invocation, [program = '', ...args]: string[], options: { haxe?: string }) {
  const { context, cwd, job } = invocation;
  const { host } = context;
  const pinned = await downloadCompiler(context, { scope: findScope(host, cwd), version: options.haxe }, job);
  const scope = await withToolchain(shimFor(host, invocation), pinned);
  return runInForeground({ program, args, cwd, env: toolchainEnvironment(host, scope) });
}

export const declare: CommandGroup = (program, host) => {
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
