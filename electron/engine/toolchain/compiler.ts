import { HaftError } from '../../../shared/errors';
import { splitLines } from '../../../shared/hxml';
import type { Option } from '../project/arguments';
import { argumentsOf, classPathsOf, type ResolvedSection } from '../project/resolve';
import type { Scope } from '../project/scope';
import type { Host } from '../system/host';
import { isFile, isFolder, isInside } from '../system/paths';
import { type Command, captureProcess } from '../system/process';
import { noCompilerIn } from './choose-version';
import { toolchainEnvironment } from './environment';
import { locateToolchain } from './locate';

function requireClassPaths(scope: Scope, section: ResolvedSection): void {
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
  host: Host,
  scope: Scope,
  section: ResolvedSection,
  signal?: AbortSignal,
): Promise<ResolvedSection> {
  if (section.deferred.length === 0) return section;
  const toolchain = locateToolchain(host, scope);
  const env = toolchainEnvironment(host, scope, toolchain);
  const command = { program: toolchain.compiler.haxelib, args: ['path', ...section.deferred], cwd: section.cwd, env };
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
  host: Host,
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
