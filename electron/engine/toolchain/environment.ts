import { join } from 'node:path';
import { readHaxerc } from '../project/haxerc';
import {
  projectVariable,
  type Scope,
  stateFolderOf,
  trialFolderOf,
  trialVariable,
  versionVariable,
} from '../project/scope';
import type { Environment } from '../system/environment';
import { type Host, inheritedEnvironment, pathDelimiter, pathVariable } from '../system/host';
import { isFolder } from '../system/paths';
import { folderOfChoice, hashLinkChoice } from './hashlink/choice';
import { locateToolchain, type Toolchain, usableNekoFolder } from './locate';
import { childShimFolder } from './shim-scripts';
import { answersFolder, answersVariable } from './stored-answers';

/** A host for work that needs no network. */
export type LocalHost = Omit<Host, 'transport'>;

const loaderVariables: Partial<Record<NodeJS.Platform, string>> = {
  linux: 'LD_LIBRARY_PATH',
  darwin: 'DYLD_LIBRARY_PATH',
};

/** Adds a HashLink's folder, where `libhl` and the `.hdll` files lie too. */
export function withHashLink(host: LocalHost, env: Environment, folder: string): Environment {
  const listOf = (first?: string, second?: string) => [first, second].filter(Boolean).join(pathDelimiter(host));
  const [path, loader] = [pathVariable(host), loaderVariables[host.platform]];
  return { ...env, [path]: listOf(folder, env[path]), ...(loader && { [loader]: listOf(env[loader], folder) }) };
}

/** The environment for the compiler and whatever it starts: first the shims, then the project's own toolchain. */
export function toolchainEnvironment(
  host: LocalHost,
  scope: Scope,
  toolchain: Toolchain = locateToolchain(host, scope),
): Environment {
  const { compiler } = toolchain;
  const hashLink = hashLinkChoice.read(scope)?.choice;
  const inherited = inheritedEnvironment(host);
  const env = { ...(hashLink ? withHashLink(host, inherited, folderOfChoice(scope.layout, hashLink)) : inherited) };
  const delimiter = pathDelimiter(host);
  const prepend = (name: string, folder: string) => {
    env[name] = [folder, ...(env[name]?.split(delimiter) ?? []).filter((other) => other && other !== folder)].join(
      delimiter,
    );
  };
  const standardLibrary = join(compiler.folder, 'std');
  // A system's Haxe keeps its standard library elsewhere, and knows where.
  if (isFolder(standardLibrary)) env.HAXE_STD_PATH = standardLibrary;
  else if (env.HAXEPATH && env.HAXE_STD_PATH === join(env.HAXEPATH, 'std')) env.HAXE_STD_PATH = undefined;
  env.HAXEPATH = compiler.folder;
  env.HAXE_VERSION = scope.version;
  if (!scope.isMask) env.HAXELIB_PATH = scope.layout.haxelibRepository;
  if (env.NO_COLOR) env.HXCPP_NO_COLOR = '1';
  env[projectVariable] = scope.folder;
  env[trialVariable] = trialFolderOf(scope);
  env[answersVariable] = answersFolder(scope);
  env[versionVariable] = readHaxerc(stateFolderOf(scope))?.version === scope.version ? undefined : scope.version;

  const neko = usableNekoFolder(scope.layout, toolchain.neko);
  prepend(pathVariable(host), compiler.folder);
  if (neko)
    for (const name of [pathVariable(host), 'NEKOPATH', loaderVariables[host.platform]]) if (name) prepend(name, neko);
  const shims = childShimFolder(host, scope.layout);
  if (shims) prepend(pathVariable(host), shims);
  return env;
}
