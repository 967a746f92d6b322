import { action, type CommandGroup } from '../define';
import type { Invocation } from '../invocation';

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
  // These take their arguments before commander sees them, and are here for the help.
  program.command('haxe [args...]').description('run the pinned compiler, with -lib resolved from the pins');
  program.command('haxelib [args...]').description('run haxelib, with path, libpath and run answered from the pins');
  program.command('neko [args...]').description('run the Neko that fits the pinned compiler');
};
