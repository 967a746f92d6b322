import { rmSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { HaftError } from '../../../shared/errors';
import { defineFlags } from '../../../shared/hxml';
import { findScript, isClassName, type Script, scriptAt } from '../../engine/graph/tools/scripts';
import { type ResolvedSection, resolveArguments } from '../../engine/project/arguments/resolve';
import type { Scope } from '../../engine/project/scope';
import { findProgram } from '../../engine/system/find-program';
import { toolchainEnvironment } from '../../engine/toolchain/environment';
import { compile, completeSection } from './compile';
import { runInForeground } from './foreground';
import { type Shim, scopeOf } from './shim';

export const isScriptName = (word: string): boolean => isClassName(word) || word.endsWith('.hx');

async function runOnNode(shim: Shim, scope: Scope, script: Script, section: ResolvedSection, args: string[]) {
  const { host, cwd } = shim;
  const given = section.options.find(({ text }) => text === '-js' || text === '--js')?.value;
  // Beside the source, where `require` finds the same packages, under a name that cannot be one of the user's.
  const output = given ? resolve(section.cwd, given) : join(dirname(script.file), `.haft-${process.pid}.cjs`);
  const option = (text: string, value: string) => ({ text, value, origin: script.file, within: [] });
  const options = [...section.options, option('-main', script.className), ...(given ? [] : [option('-js', output)])];
  const status = await compile(shim, scope, [{ ...section, options }]);
  if (status !== 0) return status;
  const node = findProgram(host, 'node');
  const env = { ...toolchainEnvironment(host, scope), ...(node ? {} : { ELECTRON_RUN_AS_NODE: '1' }) };
  return runInForeground({ program: node ?? host.runtime.executable, args: [output, ...args], cwd, env }).finally(
    () => {
      for (const file of [output, `${output}.map`]) rmSync(file, { force: true });
    },
  );
}

/** Runs a class, named as `pack.Class` or by its file, in the interpreter or, with hxnodejs, on Node. */
export async function runScript(shim: Shim, name: string, args: string[]): Promise<number> {
  const scope = scopeOf(shim);
  const script = name.endsWith('.hx') ? scriptAt(resolve(shim.cwd, name)) : findScript(scope, name);
  const [first, second] = resolveArguments(scope, script.args, shim.cwd);
  if (!first || second)
    throw new HaftError('bad-script', `The //! lines of ${script.file} must make a single build.`, 'Remove --next.');
  const section = await completeSection(shim, scope, first);
  if (section.options.some(({ text, value = '' }) => defineFlags.has(text) && /^hxnodejs(=|$)/.test(value)))
    return runOnNode(shim, scope, script, section, args);
  return compile(shim, scope, [{ ...section, run: ['--run', script.className, ...args] }]);
}
