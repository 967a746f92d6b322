import { join, resolve } from 'node:path';
import { byCodeUnit } from '../../../shared/format';
import { haxeVersionKind } from '../../../shared/haxe-version';
import { isSemanticVersion, newestFirst, newestStable } from '../../../shared/versions';
import type { Scope } from '../project/scope';
import type { Layout } from '../storage/layout';
import { executableName, type Host } from '../system/host';
import { readJsonIfValid } from '../system/json';
import { isFile, isFolder, namesIn } from '../system/paths';
import { readText } from '../system/text';
import { binaryPlatform } from './binary-platform';
import { expectedPlatformWord, type NekoBuild, nekoBuildFor } from './platforms';

type System = Pick<Host, 'platform' | 'arch'>;

export interface Compiler {
  /** As in .haxerc, with an alias replaced by what it stands for. */
  version: string;
  folder: string;
  haxe: string;
  haxelib: string;
  installed: boolean;
}

export interface Neko extends NekoBuild {
  folder: string;
  installed: boolean;
}

/** A compiler with the Neko that fits it. Either may still need downloading. */
export interface Toolchain {
  compiler: Compiler;
  neko: Neko;
}

export function installedReleases(layout: Layout): string[] {
  const names = namesIn(layout.compilers).filter((name) => haxeVersionKind(name) === 'release');
  return newestFirst(names.filter((name) => isFolder(join(layout.compilers, name))));
}

/** Newest first. */
export function installedNightlies(layout: Layout): { hash: string; published: string }[] {
  return namesIn(layout.compilers)
    .filter((name) => haxeVersionKind(name) === 'nightly')
    .map((hash) => {
      const record = readJsonIfValid(join(layout.compilers, hash, 'version.json'));
      return { hash, published: String(record?.published ?? '') };
    })
    .sort((a, b) => byCodeUnit(b.published, a.published));
}

/** What an alias means among the installed compilers. */
export function installedForAlias(layout: Layout, alias: string): string | undefined {
  if (alias === 'nightly' || alias === 'edge') return installedNightlies(layout)[0]?.hash;
  const releases = installedReleases(layout).filter(isSemanticVersion);
  return alias === 'stable' ? newestStable(releases) : releases[0];
}

/** A relative path counts from the project's folder, so that it also works in a subfolder. */
export function locateCompiler(system: System, scope: Pick<Scope, 'layout' | 'folder' | 'version'>): Compiler {
  const kind = haxeVersionKind(scope.version);
  const version = (kind === 'alias' && installedForAlias(scope.layout, scope.version)) || scope.version;
  const folder = kind === 'path' ? resolve(scope.folder, version) : join(scope.layout.compilers, version);
  return {
    version,
    folder,
    haxe: join(folder, executableName(system, 'haxe')),
    haxelib: join(folder, executableName(system, 'haxelib')),
    installed: isFolder(folder),
  };
}

export function compilerPlatform(
  system: System,
  { folder, haxe, version }: Pick<Compiler, 'folder' | 'haxe' | 'version'>,
): string {
  const record = join(folder, 'platform.txt');
  const recorded = isFile(record) ? readText(record)?.trim() : undefined;
  // lix records every thin macOS binary as Intel, so the binary's own word comes first.
  const word = binaryPlatform(haxe) ?? recorded;
  return word && word !== 'unknown' && /^[\w-]+$/.test(word) ? word : expectedPlatformWord(system, version);
}

export function locateNeko(system: System, layout: Layout, compiler: Compiler): Neko {
  const build = nekoBuildFor(compiler.version, compilerPlatform(system, compiler));
  const folder = join(layout.nekos, `${build.version}-${build.platformWord}`);
  return { ...build, folder, installed: isFolder(folder) };
}

/** The fitting Neko if it is installed, else any other of the same architecture, such as the one that lix fetched. */
export function usableNekoFolder(layout: Layout, neko: Neko): string | undefined {
  if (neko.installed) return neko.folder;
  const other = namesIn(layout.nekos).findLast((name) => name.replace(/^[\d.]+-/, '') === neko.platformWord);
  return other && join(layout.nekos, other);
}

export function locateToolchain(system: System, scope: Pick<Scope, 'layout' | 'folder' | 'version'>): Toolchain {
  const compiler = locateCompiler(system, scope);
  return { compiler, neko: locateNeko(system, scope.layout, compiler) };
}
