import { lstatSync } from 'node:fs';
import { basename, join, sep } from 'node:path';
import type { CacheEntry, CacheListing, UnreadProject } from '../../../../shared/contract/cache';
import { orElse } from '../../../../shared/errors';
import { listSome } from '../../../../shared/format';
import { haxeVersionKind } from '../../../../shared/haxe-version';
import { heldFolder, intoOf } from '../../cache/cache-folder';
import { differencesOf, hasIntegrity, readIntegrity } from '../../cache/integrity';
import { setAsideFolders } from '../../cache/placement';
import type { Context } from '../../storage/context';
import type { Layout } from '../../storage/layout';
import { pacer } from '../../system/pace';
import { entriesOf, isFolder, namesIn } from '../../system/paths';
import { usageOf } from './usage';

export type Listed = Omit<CacheEntry, 'bytes' | 'usedBy' | 'isPrunable'>;

const subfolders = (folder: string) =>
  namesIn(folder).filter((name) => !name.startsWith('.') && isFolder(join(folder, name)));

/** A library lies at NAME/VERSION/SOURCE, or for a repository one level deeper, unless a pin chose another place. */
export function cachedLibraries(layout: Layout, base = layout.cache): Listed[] {
  const found: Listed[] = [];
  const routes = subfolders(base).map((name) => [name]);
  for (const route of routes) {
    const path = join(base, ...route);
    const id = intoOf(layout, path);
    const [name = '', version = '', source = '', commit] = route;
    const isDeepest = route.length >= (['github', 'gitlab', 'git'].includes(source) ? 4 : 3);
    const hasFiles = () =>
      entriesOf(path).some((entry) => entry.isFile() && !/^(\.|Thumbs\.db$|desktop\.ini$)/.test(entry.name));
    if (isDeepest || hasIntegrity({ layout, folder: path }) || hasFiles()) {
      found.push({
        id,
        kind: 'library',
        name,
        version,
        source: commit ? `${source} ${commit.slice(0, 7)}` : unescape(source).replace('haxelib_', ''),
        path,
      });
    } else routes.push(...subfolders(path).map((child) => [...route, child]));
  }
  return found.sort((a, b) => a.id.localeCompare(b.id));
}

function cachedTools({ compilers, nekos }: Layout): Listed[] {
  return [
    ...subfolders(compilers).map(
      (version): Listed => ({
        id: `haxe/${version}`,
        kind: 'haxe',
        name: 'Haxe',
        version,
        source: haxeVersionKind(version),
        path: join(compilers, version),
      }),
    ),
    ...subfolders(nekos).map((folder): Listed => {
      const [, version = folder, source = ''] = /^([\d.]+)-(.*)$/.exec(folder) ?? [];
      return { id: `neko/${folder}`, kind: 'neko', name: 'Neko', version, source, path: join(nekos, folder) };
    }),
  ];
}

const setAsideCopies = (layout: Layout) =>
  setAsideFolders(layout).flatMap((folder) =>
    subfolders(folder).map(
      (name): Listed => ({
        id: `.set-aside/${name}`,
        kind: 'set-aside',
        name,
        version: '',
        source: '',
        path: join(folder, name),
      }),
    ),
  );

export const cachedEntries = (layout: Layout): Listed[] => [
  ...cachedTools(layout),
  ...cachedLibraries(layout),
  ...cachedLibraries(layout, heldFolder(layout)),
  ...setAsideCopies(layout),
];

/** Prune takes only what a download would bring back, and what no known project might need. */
async function reasonToKeep(layout: Layout, { kind, source, path }: Listed, unread: UnreadProject[]) {
  if (kind === 'set-aside') return 'A repair set it aside';
  const record = readIntegrity({ layout, folder: path });
  if (!record) return 'Haft did not download it, so it may be edited';
  const { edited = ['a file that cannot be read'] } =
    (await differencesOf({ layout, folder: path }).catch(() => undefined)) ?? {};
  if (edited.length > 0) return `Edited: ${listSome(edited)}`;
  if (record.isOnlyCopy || source === 'nightly') return 'Its source may be gone';
  const needers = unread.filter(({ part }) => part === 'all' || part === (kind === 'library' ? 'libraries' : 'tools'));
  const names = [...new Set(needers.map(({ project }) => basename(project)))];
  return names.length > 0 ? `${listSome(names)} may need it` : undefined;
}

/** What deleting a folder frees: nothing behind a link, and no file that has another name. */
async function sizeOf(root: string, pace: () => unknown): Promise<number> {
  let bytes = 0;
  const folders = lstatSync(root, { throwIfNoEntry: false })?.isDirectory() ? [root] : [];
  for (const folder of folders) {
    for (const entry of orElse(() => entriesOf(folder), [])) {
      const path = folder + sep + entry.name;
      if (entry.isDirectory()) folders.push(path);
      const stats = entry.isFile() ? orElse(() => lstatSync(path), undefined) : undefined;
      if (stats?.nlink === 1) bytes += stats.size;
    }
    await pace();
  }
  return bytes;
}

/** Measures and judges these entries, or all. `alsoKnown` adds projects, such as the one that a command runs in. */
export async function listCache(
  context: Context,
  alsoKnown: readonly string[] = [],
  listed = cachedEntries(context.layout),
): Promise<CacheListing> {
  const { users, unread } = usageOf(context, alsoKnown);
  const pace = pacer();
  const describe = async (entry: Listed): Promise<CacheEntry> => {
    const usedBy = [...(users.get(entry.path) ?? [])];
    const keptBecause = usedBy.length > 0 ? undefined : await reasonToKeep(context.layout, entry, unread);
    return {
      ...entry,
      usedBy,
      isPrunable: usedBy.length === 0 && !keptBecause,
      keptBecause,
      bytes: await sizeOf(entry.path, pace),
    };
  };
  const entries: CacheEntry[] = [];
  for (const entry of listed) entries.push(await describe(entry));
  return { entries, unread };
}
