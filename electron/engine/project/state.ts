import { join } from 'node:path';
import { orElse } from '../../../shared/errors';
import type { LockEntry } from '../../../shared/lock';
import { lockName } from '../../../shared/lock';
import { memoize } from '../../../shared/memoize';
import { pinFileName, pinFolderName } from '../../../shared/pins/pin';
import { entriesOf } from '../system/paths';
import { decodeText, readBytes } from '../system/text';
import type { Haxerc } from './haxerc';
import { haxercName, parseHaxerc } from './haxerc';
import { readLock } from './lock-file';
import { PinFolder } from './pins';
import type { ProjectFolder } from './scope';
import { stateFolderOf } from './scope';

/** Where a state's files come from. Paths count from the project's root, with forward slashes. */
export interface FileSource {
  /** The names in a folder. That of a subfolder ends in a slash. */
  list(folder: string): string[];
  read(path: string): Buffer | undefined;
}

/** Reads each thing once, so that a state stays what it was first seen to be. */
function filesOnDisk(root: string): FileSource {
  const list = (folder: string) =>
    entriesOf(join(root, folder)).map((entry) => entry.name + (entry.isDirectory() ? '/' : ''));
  return { list: memoize(list), read: memoize((path) => readBytes(join(root, path))) };
}

export function filesInMemory(paths: Iterable<string>, read: FileSource['read']): FileSource {
  const folders = new Map<string, Set<string>>();
  for (const path of paths) {
    for (const { index, 0: name } of path.matchAll(/[^/]+\/?/g)) {
      const folder = path.slice(0, index);
      folders.set(folder, (folders.get(folder) ?? new Set()).add(name));
    }
  }
  return { list: (folder) => [...(folders.get(folder) ?? [])], read };
}

/** What a build of this project uses. */
export const stateOf = (place: ProjectFolder): ProjectState => new ProjectState(stateFolderOf(place));

export const pinNameOf = (path: string): string | undefined =>
  path.startsWith(`${pinFolderName}/`) ? /^[^/]+\/([^/]+)\.hxml$/.exec(path)?.[1] : undefined;

/** A project's Haxe version, pins, lock and other files: as they are on the disk, in a commit, or after a plan. */
export class ProjectState {
  private pinFolder?: PinFolder;

  constructor(
    readonly folder: string,
    private readonly source: FileSource = filesOnDisk(folder),
    /** How it differs from its source. `null` is a file that is deleted. */
    readonly edits: ReadonlyMap<string, Buffer | null> = new Map(),
  ) {}

  with(path: string, contents: Buffer | null): ProjectState {
    return new ProjectState(this.folder, this.source, new Map(this.edits).set(path, contents));
  }

  /** `folder` is empty for the root, and else ends in a slash. */
  list(folder: string): string[] {
    const added = filesInMemory(
      [...this.edits.keys()].filter((path) => path.startsWith(folder)),
      () => undefined,
    ).list(folder);
    return [...new Set([...this.source.list(folder), ...added])].filter(
      (name) => this.edits.get(folder + name) !== null,
    );
  }

  bytes(path: string): Buffer | undefined {
    return this.edits.has(path) ? (this.edits.get(path) ?? undefined) : this.source.read(path);
  }

  text(path: string): string | undefined {
    const bytes = this.bytes(path);
    return bytes && decodeText(bytes);
  }

  get haxerc(): Haxerc | undefined {
    const text = this.text(haxercName);
    return text === undefined ? undefined : parseHaxerc(text, join(this.folder, haxercName));
  }

  get pins(): PinFolder {
    this.pinFolder ??= new PinFolder(this.folder, this.list(`${pinFolderName}/`), (name) =>
      this.text(pinFileName(name)),
    );
    return this.pinFolder;
  }

  get lock(): readonly LockEntry[] | undefined {
    const text = this.text(lockName);
    return text === undefined ? undefined : readLock(this.folder, text);
  }

  /** The files that decide what is downloaded, by path. One that cannot be read counts as empty. */
  pinning(): Map<string, Buffer> {
    const paths = [haxercName, lockName, ...this.pins.names().map(pinFileName)];
    const read = (path: string) => orElse(() => this.bytes(path), Buffer.alloc(0));
    return new Map(paths.flatMap((path) => [read(path) ?? []].flat().map((bytes) => [path, bytes as Buffer])));
  }

  /** The first of those files in which another state differs. */
  differenceFrom(other: ProjectState): string | undefined {
    const [own, others] = [this.pinning(), other.pinning()];
    return [...own.keys(), ...others.keys()].find((path) => !own.get(path)?.equals(others.get(path) ?? Buffer.of(0)));
  }
}
