import { lstatSync, readFileSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { lockName } from '../../../../shared/lock';
import type { PinStatus } from '../../graph/pins/pin-status';
import type { Scope } from '../../project/scope';
import { recordsOf } from '../../storage/records';
import { readJsonIfValid } from '../../system/json';
import { entriesOf, isFile, isFolder } from '../../system/paths';
import { stampOf } from '../../system/walk';
import type { Toolchain } from '../../toolchain/locate';

// Reading every file takes seconds, so what has passed is remembered for as long as no file's size or time changes.

type Project = Pick<Scope, 'layout' | 'folder'>;

const fileOf = ({ layout, folder }: Project, name: string) => join(recordsOf({ layout, folder }), name);

function remember(file: string, text: string): void {
  try {
    writeFileSync(file, text);
  } catch {
    // It is only checked again.
  }
}

/** Changes with the lock, the pins, and the folders that they name. Empty without a lock. */
export function stampOfAll(project: string, pins: readonly PinStatus[], { compiler, neko }: Toolchain): string {
  const lock = stampOf(join(project, lockName));
  const paths = [compiler.folder, neko.folder];
  for (const { file, root, classPaths, pin } of lock ? pins : [])
    paths.push(file, root ?? (pin?.install.length ? classPaths[0] : undefined) ?? file);
  return lock && [lock, compiler.version, ...paths.map(stampOf)].join('\n');
}

/** The quick path of `haft download` asks this, so it parses no lock and hashes nothing. */
export function needsCheck(project: Project, pins: readonly PinStatus[], toolchain: Toolchain): boolean {
  const stamp = stampOfAll(project.folder, pins, toolchain);
  try {
    return stamp !== '' && stamp !== readFileSync(fileOf(project, 'lock-passed'), 'utf8');
  } catch {
    return true;
  }
}

export const rememberAllPassed = (project: Project, stamp: string): void =>
  remember(fileOf(project, 'lock-passed'), stamp);

/** For each folder that has passed: the contents that it was held to, and its stamp. */
export type Passes = Record<string, string>;

/** Changes with any file below a folder, and reads none. A file's change time cannot be set back. */
function stampOfTree(root: string): string {
  let [count, bytes, newest] = [0, 0, 0];
  const folders = [root];
  for (const folder of folders) {
    for (const entry of entriesOf(folder)) {
      const path = folder + sep + entry.name;
      const stats = lstatSync(path, { throwIfNoEntry: false });
      if (entry.isDirectory()) folders.push(path);
      count += 1;
      bytes += stats?.size ?? 0;
      newest = Math.max(newest, stats?.ctimeMs ?? 0);
    }
  }
  return `${stampOf(root)}:${count}:${bytes}:${newest}`;
}

export const passOf = (folder: string, contents: string): string => `${contents} ${stampOfTree(folder)}`;

export const readPasses = (project: Project): Passes =>
  (readJsonIfValid(fileOf(project, 'lock-folders.json'))?.passes ?? {}) as Passes;

/** The shims ask this, and load the code that checks a library only if there is a lock and its files have changed. */
export function hasUnchecked(project: Project, pins: readonly PinStatus[]): boolean {
  if (!isFile(join(project.folder, lockName))) return false;
  const passes = readPasses(project);
  return pins.some(({ root, state }) => root && state === 'ready' && !passes[root]?.endsWith(passOf(root, '')));
}

/** Takes the pass of each folder that has just been checked, or nothing for one that was refused. */
export function rememberPasses(project: Project, verdicts: ReadonlyMap<string, string | undefined>): void {
  const earlier = Object.entries(readPasses(project)).filter(([folder]) => isFolder(folder));
  const passes = Object.fromEntries([...earlier, ...verdicts]);
  remember(fileOf(project, 'lock-folders.json'), JSON.stringify({ format: 1, passes }));
}
