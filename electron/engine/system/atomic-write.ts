import {
  closeSync,
  fchmodSync,
  fchownSync,
  fsyncSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { orElse } from '../../../shared/errors';
import { abandonedIn, patiently, withPath } from './files';
import { ownedName } from './owner';
import { realPath } from './paths';

export interface WriteOptions {
  /** By default the file keeps its owner and mode. */
  mode?: number;
  /** Does not wait for the disk. For what a power cut may take. */
  isExpendable?: boolean;
}

const draftPrefix = (target: string) => `.${basename(target)}.`;

/** Removes the drafts of a file that killed processes left. */
export function sweepDrafts(target: string): void {
  for (const draft of abandonedIn(dirname(target), draftPrefix(target))) rmSync(draft, { force: true });
}

/** Some file systems have no owners or modes, and only root may give a file away. */
function copyOwnership(descriptor: number, { uid, gid, mode }: Stats): void {
  const changes = [() => fchownSync(descriptor, -1, gid), () => fchownSync(descriptor, uid, -1)];
  for (const change of [...changes, () => fchmodSync(descriptor, mode)]) orElse(change, undefined);
}

/** Writes a file's new contents beside it, under a name of this process. Renaming the result replaces the file. */
export function writeDraft(target: string, contents: string | Uint8Array, options: WriteOptions = {}): string {
  const draft = join(dirname(target), draftPrefix(target) + ownedName());
  try {
    mkdirSync(dirname(target), { recursive: true });
    sweepDrafts(target);
    const previous = options.mode === undefined ? statSync(target, { throwIfNoEntry: false }) : undefined;
    const descriptor = openSync(draft, 'wx', options.mode ?? previous?.mode);
    try {
      if (previous) copyOwnership(descriptor, previous);
      writeFileSync(descriptor, contents);
      if (!options.isExpendable) fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    return draft;
  } catch (error) {
    orElse(() => rmSync(draft), undefined);
    throw withPath(error, target);
  }
}

/** Replaces a file so that a crash or a full disk leaves either the old contents or the new. A link is followed. */
export function writeAtomically(file: string, contents: string | Uint8Array, options?: WriteOptions): void {
  const target = realPath(file);
  const draft = writeDraft(target, contents, options);
  try {
    patiently(() => renameSync(draft, target));
  } catch (error) {
    orElse(() => rmSync(draft), undefined);
    throw withPath(error, file);
  }
}
