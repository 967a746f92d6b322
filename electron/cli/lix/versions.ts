import { rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { commandLine } from '../../../shared/command-line';
import { HaftError } from '../../../shared/errors';
import { haxeVersionKind } from '../../../shared/haxe-version';
import { fetchAgain } from '../../engine/cache/fetch-again';
import { installCompiler } from '../../engine/cache/install-tool';
import { pinHaxe } from '../../engine/plan/lock/pin-haxe';
import { haxercName, writeHaxeVersion } from '../../engine/project/haxerc';
import { nearestProject } from '../../engine/project/scope';
import { isFile } from '../../engine/system/paths';
import { chooseVersion } from '../../engine/toolchain/choose-version';
import { type Compiler, installedNightlies, installedReleases, locateCompiler } from '../../engine/toolchain/locate';
import { print } from '../output/terminal';
import { type LixCall, wrongUse } from './call';

/** A path is typed from the working folder, but .haxerc counts it from its own. */
const fromScope = ({ cwd, scope }: LixCall, wanted: string) =>
  haxeVersionKind(wanted) === 'path' && cwd !== scope().folder ? resolve(cwd, wanted) : wanted;

/** The folders that `--force` fetches again. A compiler named by its path is the user's own. */
export const forcedCompiler = ({ flags }: LixCall, { version, folder }: Compiler): string[] =>
  flags.force && haxeVersionKind(version) !== 'path' ? [folder] : [];

export async function downloadHaxe(call: LixCall, wanted: string): Promise<string> {
  const { context, job } = call;
  const scope = call.scope();
  const version = await chooseVersion(context, scope.folder, fromScope(call, wanted), job.signal);
  const locate = () => locateCompiler(context.host, { ...scope, version });
  await fetchAgain(context, forcedCompiler(call, locate()), () => installCompiler(context, locate(), job.signal));
  return version;
}

export async function switchHaxe(call: LixCall, wanted: string): Promise<void> {
  const { host } = call.context;
  const scope = call.scope();
  const { version, haxe } = locateCompiler(host, { ...scope, version: fromScope(call, wanted) });
  if (haxeVersionKind(wanted) === 'invalid' || !isFile(haxe))
    throw new HaftError(
      'not-installed',
      `Haxe ${wanted} is not installed.`,
      `Run ${commandLine('lix install haxe', wanted)}.`,
    );
  await pinHaxe(call.context, scope.folder, version, call.job, scope.resolveLibs);
  call.say(`${scope.folder} now uses Haxe ${version}.`);
}

export function listVersions({ context: { host, layout }, scope }: LixCall): void {
  const current = locateCompiler(host, scope()).version;
  const line = (version: string, note = '') => `${version === current ? ' -> ' : '    '}${version}${note}`;
  const nightlies = installedNightlies(layout).map(({ hash, published }) => line(hash, published && ` (${published})`));
  const releases = installedReleases(layout).map((version) => line(version));
  print(['Official releases:', ...releases, '', 'Nightly builds:', ...nightlies].join('\n'));
}

export async function runScope(call: LixCall, [verb, surplus]: string[]): Promise<void> {
  const { context, cwd } = call;
  if (surplus !== undefined || ![undefined, 'create', 'delete'].includes(verb)) throw wrongUse('scope [create|delete]');
  if (verb === 'delete') {
    const folder = call.flags.global ? undefined : nearestProject(cwd);
    if (!folder || folder === context.layout.root)
      throw new HaftError('global-scope', 'The global scope cannot be deleted.', 'Run this inside a project.');
    await rm(join(folder, haxercName));
    return call.say(`Deleted the scope in ${folder}.`);
  }
  const scope = call.scope();
  if (verb === undefined) return print(`[${scope.isGlobal ? 'global' : 'local'}] ${scope.folder}`);
  const { version, folder } = locateCompiler(context.host, scope);
  const pinned = haxeVersionKind(version) === 'path' && scope.folder !== cwd ? folder : version;
  await writeHaxeVersion(cwd, pinned, context.host.platform, scope.isGlobal ? 'scoped' : scope.resolveLibs);
  call.say(`Created a scope in ${cwd}.`);
}
