import { mkdirSync } from 'node:fs';
import { dirname, sep } from 'node:path';
import { errorCode, HaftError } from '../../../../shared/errors';
import { count, formatBytes } from '../../../../shared/format';
import { windowsNameFault } from '../../../../shared/windows-names';
import type { WrittenHashes } from '../contents/listing';
import { withPath } from '../files';
import { createFile } from './output-file';

export interface ArchiveLimits {
  unpackedBytes: number;
  archiveEntries: number;
}

interface PendingLink {
  path: string;
  /** As the archive gives it: relative to the link's folder. */
  target: string;
}

export const refuseArchive = (cause: string): HaftError =>
  new HaftError(
    'unsafe-archive',
    `it was refused, because ${cause}`,
    "Nothing was installed. Tell the library's author.",
  );

/** Writes an archive's entries below one folder, and nowhere else. Links are only noted, so no entry can follow one. */
export class TreeWriter {
  readonly links: PendingLink[] = [];
  private readonly folders = new Set<string>();
  private entries = 0;
  private bytes = 0;

  constructor(
    private readonly root: string,
    private readonly platform: NodeJS.Platform,
    private readonly limits: ArchiveLimits,
    private readonly hashes?: WrittenHashes,
    /** Zips from Windows have backslashes between their folders. */
    private readonly separator: RegExp | string = /[\\/]/,
  ) {}

  /** Refuses at once what an archive says in advance that it holds. */
  checkLimits(entries: number, bytes: number): void {
    const { archiveEntries, unpackedBytes } = this.limits;
    if (entries > archiveEntries) throw refuseArchive(`it has more than ${count(archiveEntries, 'entry', 'entries')}`);
    if (bytes > unpackedBytes) throw refuseArchive(`it unpacks to more than ${formatBytes(unpackedBytes)}`);
  }

  pathOf(name: string): string {
    const parts = name.split(this.separator).filter((part) => part !== '' && part !== '.');
    if (name.includes('\0') || parts.includes('..'))
      throw refuseArchive(`its entry ${JSON.stringify(name)} would land outside its folder`);
    const fault = this.platform === 'win32' && parts.map(windowsNameFault).find(Boolean);
    if (fault) {
      const hint = "Nothing was installed. Ask the library's author to rename it, or pin a fork without it.";
      throw new HaftError(
        'unsafe-archive',
        `its entry ${JSON.stringify(name)} has a name that Windows cannot hold, since ${fault}`,
        hint,
      );
    }
    return [this.root, ...parts].join(sep);
  }

  addFolder(name: string): void {
    this.makeFolder(this.admit(name, 0));
  }

  addLink(name: string, target: string): void {
    const path = this.admit(name, 0);
    this.makeFolder(dirname(path));
    this.links.push({ path, target });
  }

  /** Admits a file and makes its folder. Gives its path, for `openFile` or for another thread. */
  placeFile(name: string, size: number): string {
    const path = this.admit(name, size);
    this.makeFolder(dirname(path));
    return path;
  }

  openFile(path: string, mode: number): { write(chunk: Uint8Array): void; close(): void } {
    const { write, close } = this.guarded(path, () => createFile(path, mode));
    return { write, close: () => this.note(path, close()) };
  }

  /** Takes a file's hash, or what a link leads to. */
  note(path: string, hash: string): void {
    this.hashes?.set(path, hash);
  }

  /** Blames the archive for an error that only two clashing entries can cause. */
  explain(error: unknown): unknown {
    if (!['EEXIST', 'EISDIR', 'ENOTDIR'].includes(errorCode(error) ?? '')) return error;
    const name = (error as NodeJS.ErrnoException).path?.slice(this.root.length + 1);
    return refuseArchive(`it uses ${JSON.stringify(name)} as both a file and a folder`);
  }

  /** Counts an entry towards the limits. */
  count(size: number): void {
    this.entries += 1;
    this.bytes += size;
    this.checkLimits(this.entries, this.bytes);
  }

  private admit(name: string, size: number): string {
    this.count(size);
    return this.pathOf(name);
  }

  private makeFolder(path: string): void {
    if (this.folders.has(path)) return;
    this.guarded(path, () => mkdirSync(path, { recursive: true }));
    this.folders.add(path);
  }

  private guarded<Result>(path: string, action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      throw this.explain(withPath(error, path));
    }
  }
}
