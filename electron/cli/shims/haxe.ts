import { fstatSync } from 'node:fs';
import { join } from 'node:path';
import { HaftError } from '../../../shared/errors';
import { argumentsOf, resolveArguments } from '../../engine/project/arguments/resolve';
import type { Scope } from '../../engine/project/scope';
import { captureProcess } from '../../engine/system/process';
import { compilerCommand } from '../../engine/toolchain/compiler';
import { locateCompiler } from '../../engine/toolchain/locate';
import { compile, completeSection, emptySection } from './compile';
import { answer, writeLines } from './output';
import { serverForm } from './server/forms';
import { movedTo, type Shim, scopeOf, unwrap, withCompiler } from './shim';

async function resolvedLines(shim: Shim, scope: Scope, args: string[]): Promise<string[]> {
  const lines: string[][] = [];
  for (const section of resolveArguments(scope, args, shim.cwd)) {
    if (section.unread?.problem) throw section.unread.problem;
    if (lines.length > 0) lines.push(['--next']);
    if (section.cwd !== shim.cwd) lines.push(['--cwd', section.cwd]);
    lines.push(argumentsOf(await completeSection(shim, scope, section)));
  }
  return lines.flat();
}

async function showVersion(shim: Shim, unsettled: Scope): Promise<number> {
  const scope = await withCompiler(shim, unsettled);
  const command = compilerCommand(shim.host, scope, [emptySection(shim.cwd)]);
  const { status, stdout, stderr } = await captureProcess(shim.host, { ...command, args: ['-version'] });
  // Haxe 3 prints its version on stderr.
  const printed = `${stdout}${stderr}`.trim();
  if (status !== 0)
    throw new HaftError('compiler-failed', `${command.program} failed: ${printed}`, 'Run `haft doctor`.');
  writeLines([`-D haxe-ver=${printed}`, `-cp ${join(locateCompiler(shim.host, scope).folder, 'std')}`]);
  return 0;
}

/** lix's additions to the compiler, which look like `--run` with a name that no class can have. */
async function runExtension(shim: Shim, scope: Scope, name: string, args: string[]): Promise<number> {
  if (name === 'resolve-args') return answer(() => resolvedLines(shim, scope, args));
  if (name === 'show-version') return showVersion(shim, scope);
  if (name !== 'install-libs')
    throw new HaftError('usage', `Unknown extension ${name}`, 'Use resolve-args, show-version or install-libs.');
  unwrap(await shim.download(scope, 'libraries', args.includes('--silent')));
  return 0;
}

export async function runHaxe(shim: Shim, args: string[]): Promise<number> {
  const [first, second, ...rest] = args;
  if (first === '--cwd' && second !== undefined) return runHaxe(movedTo(shim, second), rest);
  // Editors take whatever this prints on stderr for the version, so a first download has to be silent.
  if (args.length === 1 && /^--?version$/.test(first ?? '') && !shim.isSilent && !fstatSync(2).isCharacterDevice())
    return runHaxe({ ...shim, isSilent: true }, args);
  const scope = scopeOf(shim);
  if (first === '--run' && second && /^[a-z][a-z0-9]*-[a-z0-9-]*$/.test(second))
    return runExtension(shim, scope, second, rest);
  const server = serverForm(args);
  if (server) return (await import('./server/serve')).serve(shim, server);
  const sections = resolveArguments(scope, args, shim.cwd);
  // One `--connect` serves every section, as it does in the compiler.
  const connect = sections.flatMap(({ options }) => options).find(({ text }) => text === '--connect');
  for (const { options } of sections)
    if (connect && !options.some(({ text }) => text === '--connect')) options.unshift(connect);
  return compile(shim, scope, sections);
}
