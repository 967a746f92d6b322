import { chmodSync, mkdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Layout } from '../project/layout';
import type { Host } from '../system/host';
import { ownedName } from '../system/owner';
import { isFile, isFolder } from '../system/paths';
import { shellWord } from '../system/shell-word';
import { readText } from '../system/text';
import { storedAnswerScript } from './stored-answers';

type Installation = Pick<Host, 'platform' | 'distFolder' | 'runtime'>;

/** The programs that Haft stands in for. */
export const toolShimNames = ['haxe', 'haxelib', 'neko', 'lix'] as const;
/** Commands that the game libraries' own `setup` would install. Another program's file of such a name does as well. */
export const aliasNames = ['lime', 'openfl', 'flixel'] as const;
export const shimNames = [...toolShimNames, ...aliasNames, 'haft'] as const;

const mark = 'A shim written by Haft. `haft shims uninstall` removes it.';

export const haftScript = (host: Pick<Host, 'distFolder'>): string => join(host.distFolder, 'haft.cjs');

export function isHaftShim(file: string): boolean {
  try {
    return statSync(file).size < 8192 && (readText(file)?.includes(mark) ?? false);
  } catch {
    return false;
  }
}

/** The shims by file name. Windows gets a batch file beside each script for Git Bash. */
export function shimScripts(host: Installation): Record<string, string> {
  const { executable, isElectron } = host.runtime;
  const words = [executable, haftScript(host)];
  const [runtime, script] = words.map((word) => shellWord('linux', word));
  // A version manager may remove the Node that installed the shims.
  const preamble = isElectron ? 'export ELECTRON_RUN_AS_NODE=1' : '[ -x "$runtime" ] || runtime=node';
  const forCmd = words.map((word) => `"${word.replaceAll('%', '%%')}"`).join(' ');
  const scripts: Record<string, string> = {};
  for (const name of shimNames) {
    const command = name === 'haft' ? '' : ` ${name}`;
    const shortcut = name === 'haxelib' ? `${storedAnswerScript}\n` : '';
    scripts[name] =
      `#!/bin/sh\n# ${mark}\n${shortcut}runtime=${runtime}\n${preamble}\nexec "$runtime" ${script}${command} "$@"\n`;
    if (host.platform !== 'win32') continue;
    scripts[`${name}.cmd`] = [
      ...['@echo off', `rem ${mark}`, 'setlocal'],
      // cmd.exe reads a batch file in the console's code page.
      ...(/[^ -~]/.test(forCmd) ? ['chcp 65001 >nul'] : []),
      ...(isElectron ? ['set ELECTRON_RUN_AS_NODE=1'] : []),
      ...[`${forCmd}${command} %*`, 'exit /b %errorlevel%', ''],
    ].join('\r\n');
  }
  return scripts;
}

/** FNV-1a: loading node:crypto would cost a shim more than all its own work. */
function fingerprint(text: string): string {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return (hash >>> 0).toString(36);
}

function publishScripts(folder: string, scripts: Record<string, string>): boolean {
  const draft = join(dirname(folder), ownedName());
  try {
    mkdirSync(draft, { recursive: true });
    for (const [name, text] of Object.entries(scripts)) {
      writeFileSync(join(draft, name), text);
      chmodSync(join(draft, name), 0o755);
    }
    if (isFolder(folder) && !isFile(join(folder, 'haxelib'))) rmSync(folder, { recursive: true });
    renameSync(draft, folder);
  } catch {
    // Another process was quicker, or the place is read-only.
    if (isFolder(draft)) rmSync(draft, { recursive: true, force: true });
  }
  return isFile(join(folder, 'haxelib'));
}

/** A folder of shims for Haft's children, made on first use. Each copy of Haft has its own. */
export function childShimFolder(host: Installation, layout: Layout): string | undefined {
  const scripts = shimScripts(host);
  const name = fingerprint(Object.values(scripts).join(''));
  return [layout.haftHome, layout.cacheRecords]
    .map((place) => join(place, 'shims', name))
    .find((folder) => isFile(join(folder, 'haxelib')) || publishScripts(folder, scripts));
}
