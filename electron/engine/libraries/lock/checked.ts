import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lockName } from '../../../../shared/lock';
import type { Scope } from '../../project/scope/scope';
import { recordsOf } from '../../project/stored/records';
import { readOwnRecord } from '../../system/json';
import { isFolder } from '../../system/paths';
import { stampOf } from '../../system/walk';
import type { Toolchain } from '../../toolchain/locate';
import type { PinStatus } from '../pins/pin-status';

// Reading every file takes seconds, so what has passed is remembered for as long as its folder's stamp stays.

type Project = Pick<Scope, 'layout' | 'folder'>;

const fileOf = ({ layout, folder }: Project, name: string) => join(recordsOf(layout, folder), name);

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

export const passOf = (folder: string, contents: string | undefined): string => `${contents} ${stampOf(folder)}`;

export const readPasses = (project: Project): Passes =>
  readOwnRecord<{ passes?: Passes }>(fileOf(project, 'lock-folders.json'))?.passes ?? {};

/** Takes the contents of each folder that has just been checked, or nothing for one that was refused. */
export function rememberPasses(project: Project, verdicts: ReadonlyMap<string, string | undefined>): Passes {
  const earlier = Object.entries(readPasses(project)).filter(([folder]) => !verdicts.has(folder) && isFolder(folder));
  const fresh = [...verdicts].flatMap(([folder, contents]) => (contents ? [[folder, passOf(folder, contents)]] : []));
  const passes: Passes = Object.fromEntries([...earlier, ...fresh]);
  remember(fileOf(project, 'lock-folders.json'), JSON.stringify({ format: 1, passes }));
  return passes;
}
