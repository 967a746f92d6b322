import { join } from 'node:path';
import type { Scope } from '../project/scope';
import { type Environment, type Host, inheritedEnvironment, pathDelimiter, pathVariable } from '../system/host';
import { isFolder } from '../system/paths';
import { locateToolchain, type Toolchain, usableNekoFolder } from './locate';

const loaderVariables: Partial<Record<NodeJS.Platform, string>> = {
  linux: 'LD_LIBRARY_PATH',
  darwin: 'DYLD_LIBRARY_PATH',
};

/** The environment for the compiler and whatever it starts: the project's own toolchain comes first. */
export function toolchainEnvironment(
  host: Host,
  scope: Scope,
  toolchain: Toolchain = locateToolchain(host, scope),
): Environment {
  const { compiler } = toolchain;
  const env = inheritedEnvironment(host);
  const delimiter = pathDelimiter(host);
  const prepend = (name: string, folder: string) => {
    env[name] = [folder, ...(env[name]?.split(delimiter) ?? []).filter((other) => other && other !== folder)].join(
      delimiter,
    );
  };
  const standardLibrary = join(compiler.folder, 'std');
  // A system's Haxe keeps its standard library elsewhere, and knows where.
  if (isFolder(standardLibrary)) env.HAXE_STD_PATH = standardLibrary;
  env.HAXEPATH = compiler.folder;
  env.HAXE_VERSION = scope.version;
  env.HAXELIB_PATH = scope.layout.haxelibRepository;

  const neko = usableNekoFolder(scope.layout, toolchain.neko);
  prepend(pathVariable(host), compiler.folder);
  if (neko)
    for (const name of [pathVariable(host), 'NEKOPATH', loaderVariables[host.platform]]) if (name) prepend(name, neko);
  return env;
}
