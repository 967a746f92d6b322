import { lstat, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import pLimit from 'p-limit';
import type { CacheEntry } from '../../../../shared/contract/cache';
import { haxeVersionKind } from '../../../../shared/haxe-version';
import type { Context } from '../../project/context';
import type { Layout } from '../../project/layout';
import { haxercName } from '../../project/scope/haxerc';
import { openScope } from '../../project/scope/scope';
import { rememberedProjects } from '../../project/stored/records';
import { ancestors, entriesOf, isFile, isFolder, namesIn } from '../../system/paths';
import { locateToolchain, usableNekoFolder } from '../../toolchain/locate';
import { pinStatuses } from '../pins/pin-status';
import { integrityFile } from './integrity';

type Listed = Omit<CacheEntry, 'bytes' | 'usedBy' | 'isPrunable'>;

const subfolders = (folder: string) =>
  namesIn(folder).filter((name) => !name.startsWith('.') && isFolder(join(folder, name)));

/** A library lies at NAME/VERSION/SOURCE, or for a repository one level deeper, unless a pin chose another place. */
export function cachedLibraries(layout: Layout): Listed[] {
  const found: Listed[] = [];
  const routes = subfolders(layout.cache).map((name) => [name]);
  for (const route of routes) {
    const path = join(layout.cache, ...route);
    const id = route.join('/');
    const [name = '', version = '', source = '', commit] = route;
    const isDeepest = route.length >= (['github', 'gitlab', 'git'].includes(source) ? 4 : 3);
    const hasFiles = () =>
      entriesOf(path).some((entry) => entry.isFile() && !/^(\.|Thumbs\.db$|desktop\.ini$)/.test(entry.name));
    if (isDeepest || isFile(integrityFile(layout, id)) || hasFiles()) {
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

/** Which known projects use each folder. `isComplete` is false if some project could not be read. */
function usage({ host, layout, settings }: Context, alsoKnown: readonly string[]) {
  const users = new Map<string, Set<string>>();
  const inSidebar = settings.read().projects;
  const known = new Set([...inSidebar, ...[...rememberedProjects(layout), ...alsoKnown].filter(isFolder), layout.root]);
  let isComplete = true;
  for (const folder of known) {
    const use = (path: string | undefined) => {
      for (const parent of path ? ancestors(path) : []) users.set(parent, (users.get(parent) ?? new Set()).add(folder));
    };
    for (const { root, classPaths, pin } of pinStatuses({ folder, layout, env: host.env })) {
      for (const path of [root, ...classPaths]) use(path);
      isComplete &&= pin !== undefined;
    }
    try {
      if (isFolder(folder) ? !isFile(join(folder, haxercName)) : folder === layout.root) continue;
      const { compiler, neko } = locateToolchain(host, openScope(host, folder));
      use(compiler.folder);
      use(usableNekoFolder(layout, neko));
    } catch {
      isComplete = false;
    }
  }
  return { users, isComplete };
}

async function sizeOf(root: string): Promise<number> {
  let bytes = 0;
  const folders = [root];
  for (const folder of folders) {
    const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
    folders.push(...entries.filter((entry) => entry.isDirectory()).map(({ name }) => join(folder, name)));
    const sizes = entries
      .filter((entry) => entry.isFile())
      .map(({ name }) =>
        lstat(join(folder, name)).then(
          ({ size }) => size,
          () => 0,
        ),
      );
    for (const size of await Promise.all(sizes)) bytes += size;
  }
  return bytes;
}

/** Every compiler, Neko and library in the cache. `alsoKnown` adds projects, such as the one that a command runs in. */
export async function listCache(
  context: Context,
  alsoKnown: readonly string[] = [],
  { withSizes = true } = {},
): Promise<CacheEntry[]> {
  const { users, isComplete } = usage(context, alsoKnown);
  const limit = pLimit(8);
  return Promise.all(
    [...cachedTools(context.layout), ...cachedLibraries(context.layout)].map(async (entry) => {
      const usedBy = [...(users.get(entry.path) ?? [])];
      // A nightly may be gone from the server, so it stays while any project that might pin it cannot be read.
      const mayBePinned = entry.source === 'nightly' && !isComplete;
      return {
        ...entry,
        usedBy,
        isPrunable: usedBy.length === 0 && !mayBePinned,
        bytes: withSizes ? await limit(sizeOf, entry.path) : 0,
      };
    }),
  );
}
