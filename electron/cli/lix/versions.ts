import { resolve } from 'node:path';
import { commandLine } from '../../../shared/command-line';
import { HaftError } from '../../../shared/errors';
import { haxeVersionKind } from '../../../shared/haxe-version';
import { pinHaxe, setHaxerc } from '../../engine/operations/changes';
import { nearestProject } from '../../engine/operations/context';
import {
  downloadCompiler,
  installedNightlies,
  installedReleases,
  locateCompiler,
} from '../../engine/operations/toolchain';
import { isFile } from '../../engine/system/paths';
import { print } from '../output/terminal';
import { type LixCall, wrongUse } from './call';

/** A path is typed from the working folder, but .haxerc counts it from its own. */
const fromScope = ({ cwd, scope }: LixCall, wanted: string) =>
  haxeVersionKind(wanted) === 'path' && cwd !== scope().folder ? resolve(cwd, wanted) : wanted;

export async function downloadHaxe(call: LixCall, wanted: string): Promise<string> {
  const input = { scope: call.scope(), version: fromScope(call, wanted), replaces: call.flags.force };
  return (await downloadCompiler(call.context, input, call.job)).version;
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
  await pinHaxe(call.context, { folder: scope.folder, version }, call.job);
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
    await setHaxerc(context, { folder }, call.job);
    return call.say(`Deleted the scope in ${folder}.`);
  }
  const scope = call.scope();
  if (verb === undefined) return print(`[${scope.isGlobal ? 'global' : 'local'}] ${scope.folder}`);
  const { version, folder } = locateCompiler(context.host, scope);
  const pinned = haxeVersionKind(version) === 'path' && scope.folder !== cwd ? folder : version;
  const haxerc = { version: pinned, resolveLibs: scope.isGlobal ? 'scoped' : scope.resolveLibs };
  await setHaxerc(context, { folder: cwd, haxerc }, call.job);
  call.say(`Created a scope in ${cwd}.`);
}
