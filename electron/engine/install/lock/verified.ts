import type { PinStatus } from '../../graph/pins/pin-status';
import { lockFile } from '../../project/lock-file';
import type { Owner } from '../../storage/records';
import { defineRecord } from '../../storage/records';
import { stampOfTree } from '../../system/contents/tree-stamp';
import { stampOf } from '../../system/walk';
import type { Toolchain } from '../../toolchain/locate';

// Reading every file takes seconds, so what has passed is remembered for as long as no file's size or time changes.
// The shims and the quick path of `haft download` ask this file, so it parses no lock and hashes nothing.

interface Verified {
  /** The `stampOfAll` when everything last agreed with the lock. */
  all?: string;
  /** The lock's own stamp when `folders` was written. */
  lock?: string;
  /** For each folder that has passed: the contents that it was held to, and its stamp. */
  folders?: Record<string, string | undefined>;
}

const verified = defineRecord<'project', Verified>({ name: 'verified', of: 'project', format: 1, isExpendable: true });

/** Changes with the lock, the pins, and the tops of the folders that they name. Empty without a lock. */
export function stampOfAll(project: string, pins: readonly PinStatus[], { compiler, neko }: Toolchain): string {
  const lock = stampOf(lockFile(project));
  const paths = [compiler.folder, neko.folder];
  for (const { file, root, classPaths, pin } of lock ? pins : [])
    paths.push(file, root ?? (pin?.install.length ? classPaths[0] : undefined) ?? file);
  return lock && [lock, compiler.version, ...paths.map(stampOf)].join('\n');
}

export const hasAllPassed = (project: Owner, stamp: string): boolean =>
  stamp === '' || stamp === verified.read(project)?.all;

export const rememberAllPassed = (project: Owner, all: string): void =>
  verified.write(project, { ...verified.read(project), all });

/** Whether there is a lock, and it or one of these libraries has changed since they were checked against it. */
export function hasUnverified(project: Owner, pins: readonly PinStatus[]): boolean {
  const stamp = stampOf(lockFile(project.folder));
  const { lock, folders = {} } = (stamp && verified.read(project)) || {};
  const isChanged = ({ root, state }: PinStatus) =>
    root && state === 'ready' && !folders[root]?.endsWith(` ${stampOfTree(root)}`);
  return stamp !== '' && (stamp !== lock || pins.some(isChanged));
}

/** The verdicts on a project's copies, during one check. */
export class Passes {
  private readonly earlier: Verified;
  private readonly lock: string;
  private readonly verdicts: NonNullable<Verified['folders']> = {};

  constructor(private readonly project: Owner) {
    this.lock = stampOf(lockFile(project.folder));
    this.earlier = (this.lock && verified.read(project)) || {};
  }

  has(root: string, contents: string | undefined, stamp: string): boolean {
    const hasPassed = this.earlier.folders?.[root] === `${contents} ${stamp}`;
    if (hasPassed) this.set(root, contents, stamp);
    return hasPassed;
  }

  /** Without contents, it has not passed. */
  set(root: string, contents?: string, stamp?: string): void {
    this.verdicts[root] = contents && `${contents} ${stamp}`;
  }

  save(): void {
    const { earlier, lock, verdicts } = this;
    // What passed under another lock may not pass under this one.
    const kept = earlier.lock === lock ? earlier.folders : {};
    const all = Object.values(verdicts).includes(undefined) ? undefined : earlier.all;
    const next = { all, lock, folders: { ...kept, ...verdicts } };
    if (Object.keys(verdicts).length > 0 && JSON.stringify(next) !== JSON.stringify(earlier))
      verified.write(this.project, next);
  }
}
