import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { HaftError } from '../../../shared/errors';
import { splitLines } from '../../../shared/hxml';
import type { Option } from '../project/arguments';
import { argumentsOf, classPathsOf, type ResolvedSection } from '../project/resolve';
import type { Scope } from '../project/scope';
import { findPrograms } from '../system/find-program';
import { executableName } from '../system/host';
import { isFile, isFolder, isInside } from '../system/paths';
import { type Command, captureProcess } from '../system/process';
import { noCompilerIn } from './choose-version';
import { type LocalHost, toolchainEnvironment } from './environment';
import { locateToolchain, usableNekoFolder } from './locate';
import { isHaftShim } from './shim-scripts';

/** The real haxelib, which knows nothing of pins. */
export function haxelibCommand(host: LocalHost, scope: Scope, args: readonly string[], cwd: string): Command {
  const toolchain = locateToolchain(host, scope);
  // haxelib refuses a repository that does not exist yet.
  if (!scope.isMask) mkdirSync(scope.layout.haxelibRepository, { recursive: true });
  return { program: toolchain.compiler.haxelib, args, cwd, env: toolchainEnvironment(host, scope, toolchain) };
}

/** The Neko that fits the compiler, or failing that the system's. */
export function nekoCommand(host: LocalHost, scope: Scope, args: readonly string[], cwd: string): Command {
  const toolchain = locateToolchain(host, scope);
  const folder = usableNekoFolder(scope.layout, toolchain.neko);
  const program = folder
    ? join(folder, executableName(host, 'neko'))
    : findPrograms(host, 'neko').find((file) => !isHaftShim(file));
  if (program) return { program, args, cwd, env: toolchainEnvironment(host, scope, toolchain) };
  const hint = toolchain.neko.suffix ? 'Run `haft download` to fetch it.' : "Install your system's neko package.";
  throw new HaftError('no-neko', `There is no Neko for Haxe ${scope.version}.`, hint);
}

export function requireClassPaths(scope: Scope, section: ResolvedSection): void {
  for (const { path, option } of classPathsOf(section)) {
    // The compiler expands %NAME% itself.
    if (isFolder(path) || /%\w+%/.test(path)) continue;
    throw new HaftError(
      'class-path-missing',
      `${option.origin}: classpath ${option.value} is not a directory or cannot be read from`,
      isInside(scope.layout.cache, path)
        ? 'Run `haft download` to fetch it.'
        : 'Create the folder, or correct the line.',
    );
  }
}

function parseHaxelibPaths(output: string): Option[] {
  const place = { origin: 'haxelib path', within: [] };
  return splitLines(output.trim()).map((line) => {
    const [, flag, value] = /^(-\S+)(?: +(.*))?$/.exec(line.trim()) ?? [];
    if (flag === '-L') return { ...place, text: '-lib', value: `ndll:${value}` };
    return flag ? { ...place, text: flag, value } : { ...place, text: '-cp', value: line.trim() };
  });
}

/** Asks the real haxelib about the libraries that have no pin, and adds its answer to the section. */
export async function resolveDeferred(
  host: LocalHost,
  scope: Scope,
  section: ResolvedSection,
  signal?: AbortSignal,
): Promise<ResolvedSection> {
  if (section.deferred.length === 0) return section;
  const command = haxelibCommand(host, scope, ['path', ...section.deferred], section.cwd);
  const { status, stdout, stderr } = await captureProcess(host, command, { signal });
  if (status === 0)
    return { ...section, options: [...section.options, ...parseHaxelibPaths(stdout.toString())], deferred: [] };
  throw new HaftError(
    'haxelib-path',
    `haxelib could not find ${section.deferred.join(', ')}: ${`${stdout}${stderr}`.trim()}`,
    'Pin the library with `haft add`, or install it with haxelib.',
  );
}

/** The command that compiles one section. Call it just before running it: an earlier section may make a class path. */
export async function compilerCommand(
  host: LocalHost,
  scope: Scope,
  section: ResolvedSection,
  signal?: AbortSignal,
): Promise<Command> {
  const toolchain = locateToolchain(host, scope);
  if (!isFile(toolchain.compiler.haxe)) throw noCompilerIn(toolchain.compiler);
  requireClassPaths(scope, section);
  const args = argumentsOf(await resolveDeferred(host, scope, section, signal));
  return {
    program: toolchain.compiler.haxe,
    args,
    cwd: section.cwd,
    env: toolchainEnvironment(host, scope, toolchain),
  };
}
