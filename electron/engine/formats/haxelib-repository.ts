import { lstatSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { nameKey } from '../../../shared/pins/pin';
import { expandPercents } from '../project/variables';
import { readCheckout } from '../system/git-folder';
import type { Host } from '../system/host';
import { readJsonIfValid } from '../system/json';
import { ancestors, isFile, isFolder, isInside, namesIn, realPath, withForwardSlashes } from '../system/paths';
import { readText } from '../system/text';

/** One way in which haxelib holds a library. `folder` is where its files are. */
export type Holding = { folder: string } & (
  | { kind: 'release'; version: string }
  | { kind: 'checkout'; url: string; commit: string; branch?: string; subfolder?: string }
  // A development folder, a link, or a checkout that names no address.
  | { kind: 'folder' }
);

const trimmed = (file: string) => (isFile(file) ? readText(file)?.trim() || undefined : undefined);
const isLink = (path: string) => lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() ?? false;

/** The repository that haxelib itself would use in `folder`. A local one belongs to the project. */
export function findHaxelibRepository({ env, home, platform }: Host, folder: string): string | undefined {
  const local = ancestors(folder)
    .map((parent) => join(parent, '.haxelib'))
    .find(isFolder);
  const system = platform === 'win32' ? env.HAXEPATH && join(env.HAXEPATH, 'lib') : trimmed('/etc/.haxelib');
  const path = local || env.HAXELIB_PATH || trimmed(join(home, '.haxelib')) || system;
  return path && isFolder(path) ? path : undefined;
}

/** The libraries of a haxelib repository. `project` is where haxelib is run, from which a relative path counts. */
export class HaxelibRepository {
  private readonly libraries = new Map<string, { name: string; folder: string }>();

  constructor(
    readonly path: string | undefined,
    private readonly project: string,
    private readonly env: Host['env'],
  ) {
    for (const entry of path ? namesIn(path) : []) {
      const folder = join(path ?? '', entry);
      const name = trimmed(join(folder, '.name')) ?? entry.replaceAll(',', '.');
      if (['.current', '.dev'].some((file) => isFile(join(folder, file))))
        this.libraries.set(nameKey(name), { name, folder });
    }
  }

  names(): string[] {
    return [...this.libraries.values()].map(({ name }) => name);
  }

  /** The numbered versions that are installed. */
  versionsOf(name: string): string[] {
    const folder = this.libraries.get(nameKey(name))?.folder;
    return (folder ? namesIn(folder) : [])
      .filter((entry) => /^\d+,/.test(entry))
      .map((entry) => entry.replaceAll(',', '.'));
  }

  /** What `-lib NAME` or `-lib NAME:VERSION` gives. A development folder wins, unless that version is installed. */
  find(name: string, version?: string): Holding | undefined {
    const library = this.libraries.get(nameKey(name))?.folder;
    if (!library) return undefined;
    const folderOf = (wanted: string) => join(library, wanted.replaceAll('.', ','));
    const written = trimmed(join(library, '.dev'));
    const dev = written && resolve(this.project, expandPercents({ env: this.env }, written));
    // A checkout's subfolder is recorded as a development folder.
    const isOwnCheckout = dev && version && isInside(realPath(folderOf(version)), realPath(dev));
    if (dev && (!version || isOwnCheckout || !isFolder(folderOf(version)))) return this.developed(dev);
    const chosen = version ?? trimmed(join(library, '.current'));
    if (!chosen || (version && !isFolder(folderOf(version)))) return undefined;
    const folder = folderOf(chosen);
    if (isLink(folder) || chosen === 'hg') return { kind: 'folder', folder: realPath(folder) };
    return chosen === 'git' ? this.checkedOut(folder) : { kind: 'release', version: chosen, folder };
  }

  /** A folder inside one of the repository's own checkouts is that checkout, whichever library it was made for. */
  developed(folder: string): Holding {
    const route = this.path ? withForwardSlashes(relative(realPath(this.path), realPath(folder))) : '';
    const [, library, subfolder] = /^(?!\.\.\/)([^/]+)\/git(?:\/(.+))?$/.exec(route) ?? [];
    const checkout = library && this.path ? this.checkedOut(join(this.path, library, 'git')) : undefined;
    return checkout?.kind === 'checkout' ? { ...checkout, folder, subfolder } : { kind: 'folder', folder };
  }

  private checkedOut(folder: string): Holding {
    const recorded = readJsonIfValid(join(folder, '..', '.gitdata'));
    const found = readCheckout(folder);
    const [url, commit] = [found.url ?? recorded?.url, found.commit ?? recorded?.commit];
    const isRemote = typeof url === 'string' && /^(?!file:)(\w{2,}:\/\/|[\w.-]+@)/.test(url);
    if (!isRemote || typeof commit !== 'string') return { kind: 'folder', folder };
    return { kind: 'checkout', folder, url, commit, branch: found.branch };
  }
}
