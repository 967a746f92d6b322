import { chmodSync, mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Layout } from '../storage/layout';
import { patiently } from '../system/files';
import { hashOf } from '../system/fnv';
import { executableName, type Host } from '../system/host';
import { ownedName } from '../system/owner';
import { isFile, isFolder } from '../system/paths';
import { shellWord } from '../system/shell-word';
import { launcherOf } from '../system/spawn';
import { shortcutOf } from './shim-shortcuts';

type Installation = Pick<Host, 'platform' | 'distFolder' | 'runtime'>;

/** The programs that Haft stands in for. */
export const toolShimNames = ['haxe', 'haxelib', 'neko', 'lix'] as const;
/** Commands that the game libraries' own `setup` would install. Another program's file of such a name does as well. */
export const aliasNames = ['lime', 'openfl', 'flixel'] as const;
export const shimNames = [...toolShimNames, ...aliasNames, 'haft'] as const;

const mark = 'A shim written by Haft. `haft shims uninstall` removes it.';

export const haftScript = (host: Pick<Host, 'distFolder'>): string => join(host.distFolder, 'haft.cjs');

/** The launcher holds the mark too. */
export function isHaftShim(file: string): boolean {
  try {
    return statSync(file).size < 32_768 && readFileSync(file).includes(mark);
  } catch {
    return false;
  }
}

/** A shim's files, the program last. */
export type ShimFiles = [name: string, contents: Buffer][];

function shellShim({ runtime, distFolder }: Installation, name: string): ShimFiles {
  const [executable, script] = [runtime.executable, haftScript({ distFolder })].map((word) => shellWord('linux', word));
  // A version manager may remove the Node that installed the shims.
  const preamble = runtime.isElectron ? 'export ELECTRON_RUN_AS_NODE=1' : '[ -x "$runtime" ] || runtime=node';
  const command = name === 'haft' ? '' : ` ${name}`;
  const text = `#!/bin/sh\n# ${mark}\n${shortcutOf(name)}runtime=${executable}\n${preamble}\nexec "$runtime" ${script}${command} "$@"\n`;
  return [[name, Buffer.from(text)]];
}

/** Only an .exe is found by a program that uses no shell. `build/launchers/launcher.c` describes the other file. */
function windowsShim(host: Installation, name: string, launcher: Buffer): ShimFiles {
  const { executable, isElectron } = host.runtime;
  const lines = [
    `# ${mark}`,
    executable,
    haftScript(host),
    name === 'haft' ? '' : name,
    isElectron ? 'electron' : 'node',
  ];
  return [
    [`${name}.shim`, Buffer.from(`${lines.join('\n')}\n`)],
    [`${name}.exe`, launcher],
  ];
}

/** The files of each shim, by its name. */
export function shimFiles(host: Installation): Map<string, ShimFiles> {
  const launcher = host.platform === 'win32' ? readFileSync(launcherOf(host)) : undefined;
  return new Map(shimNames.map((name) => [name, launcher ? windowsShim(host, name, launcher) : shellShim(host, name)]));
}

function publishShims(folder: string, files: ShimFiles, isWhole: (folder: string) => boolean): boolean {
  const draft = join(dirname(folder), ownedName());
  try {
    mkdirSync(draft, { recursive: true });
    for (const [name, contents] of files) {
      writeFileSync(join(draft, name), contents);
      chmodSync(join(draft, name), 0o755);
    }
    if (isFolder(folder) && !isWhole(folder)) rmSync(folder, { recursive: true });
    patiently(() => isWhole(folder) || renameSync(draft, folder));
  } catch {
    // Another process was quicker, or the place is read-only.
  }
  if (isFolder(draft)) rmSync(draft, { recursive: true, force: true });
  return isWhole(folder);
}

/** A folder of shims for Haft's children, made on first use. Each copy of Haft has its own. */
export function childShimFolder(host: Installation, layout: Layout): string | undefined {
  const files = [...shimFiles(host).values()].flat();
  const name = hashOf(Buffer.concat([...new Set(files.map(([, contents]) => contents))]));
  const isWhole = (folder: string) => isFile(join(folder, executableName(host, 'haxelib')));
  return [layout.haftHome, layout.cacheRecords]
    .map((place) => join(place, 'shims', name))
    .find((folder) => isWhole(folder) || publishShims(folder, files, isWhole));
}
