import { mkdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { HaftError } from '../../../shared/errors';
import { splitLines } from '../../../shared/hxml';
import { downloadOf, parsePin, pinFolderName } from '../../../shared/pins/pin';
import { classPathsOf, type ResolvedSection } from '../project/arguments/resolve';
import { ownOption } from '../project/arguments/target';
import type { Option } from '../project/arguments/tokens';
import type { Scope } from '../project/scope';
import { stateFolderOf } from '../project/scope';
import { findPrograms } from '../system/find-program';
import { executableName } from '../system/host';
import { isFile, isFolder, isInside } from '../system/paths';
import { captureProcess } from '../system/process';
import type { Command } from '../system/spawn';
import { readText } from '../system/text';
import { noCompilerIn } from './choose-version';
import { type LocalHost, toolchainEnvironment } from './environment';
import { locateToolchain, usableNekoFolder } from './locate';
import { fittingArguments } from './long-arguments';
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

/** The compiler does not mind a class path that is not there, and would only miss the library's types. */
export function requireDownloaded(scope: Scope, section: ResolvedSection): void {
  const { cache } = scope.layout;
  const absent = classPathsOf(section).filter(({ path }) => isInside(cache, path) && !isFolder(path));
  for (const { path, option } of absent) {
    const [pinFile = ''] = option.within;
    const isPin = dirname(pinFile) === join(stateFolderOf(scope), pinFolderName);
    const pin = isPin ? readText(pinFile) : undefined;
    const into = pin === undefined ? undefined : downloadOf(parsePin(basename(pinFile, '.hxml'), pin))?.into;
    if (into && isInside(join(cache, into), path) && isFolder(join(cache, into))) continue;
    throw new HaftError(
      'class-path-missing',
      `${option.origin}: classpath ${option.value} is not a directory or cannot be read from`,
      'Run `haft download` to fetch it.',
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

async function askHaxelib(host: LocalHost, scope: Scope, names: string[], cwd: string, signal?: AbortSignal) {
  const command = haxelibCommand(host, scope, ['path', ...names], cwd);
  const { status, stdout, stderr } = await captureProcess(host, command, { signal });
  if (status === 0) return parseHaxelibPaths(stdout.toString());
  throw new HaftError(
    'haxelib-path',
    `haxelib could not find ${names.join(', ')}: ${`${stdout}${stderr}`.trim()}`,
    `Pin it with \`haft add ${names.map((name) => name.replace(/:.*/s, '')).join(' ')}\`, or install it with haxelib.`,
  );
}

/**
 * Puts the real haxelib's answers in place of the libraries that have no pin, asking once for each row of `-lib`
 * lines, as the compiler does. A build needs none of this: the compiler asks by itself.
 */
export async function resolveDeferred(
  host: LocalHost,
  scope: Scope,
  section: ResolvedSection,
  signal?: AbortSignal,
): Promise<ResolvedSection> {
  if (section.deferred.length === 0) return section;
  const waiting = new Set(section.deferred);
  const isDeferred = (option?: Option) => option?.text === '-lib' && section.deferred.includes(option.value ?? '');
  const parts: (Option[] | Promise<Option[]>)[] = [];
  let row: string[] = [];
  for (const [index, option] of section.options.entries()) {
    if (!isDeferred(option)) parts.push([option]);
    else if (waiting.delete(option.value ?? '')) row.push(option.value ?? '');
    if (row.length === 0 || isDeferred(section.options[index + 1])) continue;
    parts.push(askHaxelib(host, scope, row, section.cwd, signal));
    row = [];
  }
  return { ...section, options: (await Promise.all(parts)).flat(), deferred: [] };
}

/** One run of the compiler for all of these sections, so that what one of them leaves behind reaches the next. */
export function compilerCommand(host: LocalHost, scope: Scope, sections: readonly ResolvedSection[]): Command {
  const toolchain = locateToolchain(host, scope);
  if (!isFile(toolchain.compiler.haxe)) throw noCompilerIn(toolchain.compiler);
  const options = sections.flatMap((section, index) => {
    requireDownloaded(scope, section);
    const move = section.continues ? [] : [ownOption('--cwd', section.cwd)];
    return index === 0 ? section.options : [ownOption('--next'), ...move, ...section.options];
  });
  const last = sections.at(-1);
  return {
    program: toolchain.compiler.haxe,
    args: [...fittingArguments(scope.layout, options), ...(last?.unread?.words ?? last?.run ?? [])],
    cwd: sections[0]?.cwd ?? scope.folder,
    env: toolchainEnvironment(host, scope, toolchain),
  };
}
