import { join } from 'node:path';
import type { Host } from '../../system/host';
import { readOwnRecord } from '../../system/json';
import { ancestors, entriesOf, isFile, isFolder } from '../../system/paths';
import { readText } from '../../system/text';
import type { Found } from './found';

const trimmed = (file: string) => (isFile(file) ? readText(file)?.trim() || undefined : undefined);

/** The repository that haxelib itself would use in `folder`. A local one belongs to the project. */
export function findHaxelibRepository(
  { env, home, platform }: Host,
  folder: string,
): { path: string; isLocal: boolean } | undefined {
  const local = ancestors(folder)
    .map((parent) => join(parent, '.haxelib'))
    .find(isFolder);
  if (local) return { path: local, isLocal: true };
  const system = platform === 'win32' ? env.HAXEPATH && join(env.HAXEPATH, 'lib') : trimmed('/etc/.haxelib');
  const path = env.HAXELIB_PATH || trimmed(join(home, '.haxelib')) || system;
  return path && isFolder(path) ? { path, isLocal: false } : undefined;
}

/** A checkout's address and commit, read from its files: running git there would obey its configuration. */
function checkoutOf(library: string): string | undefined {
  const recorded = readOwnRecord<{ url?: string; commit?: string }>(join(library, '.gitdata'));
  if (recorded?.url && recorded.commit) return `git:${recorded.url}#${recorded.commit}`;
  const git = join(library, 'git', '.git');
  const url = /^\s*url\s*=\s*(\S+)/m.exec(trimmed(join(git, 'config')) ?? '')?.[1];
  const head = trimmed(join(git, 'HEAD')) ?? '';
  const ref = /^ref: (refs\/[\w./-]+)$/.exec(head)?.[1];
  const packed = () =>
    trimmed(join(git, 'packed-refs'))
      ?.split('\n')
      .find((line) => line.trim().endsWith(` ${ref}`));
  const commit = /^[0-9a-f]{40}/.exec(ref ? (trimmed(join(git, ref)) ?? packed() ?? '') : head)?.[0];
  return url && commit ? `git:${url}#${commit}` : undefined;
}

/** The version of each library that a haxelib repository has in use. */
export function librariesInUse(repository: string, env: Host['env']): Found[] {
  return entriesOf(repository)
    .filter((entry) => entry.isDirectory())
    .flatMap((entry): Found | [] => {
      const library = join(repository, entry.name);
      const item = { name: trimmed(join(library, '.name')) ?? entry.name.replaceAll(',', '.'), from: repository };
      const dev = trimmed(join(library, '.dev'))?.replace(/%(\w+)%/g, (whole, name: string) => env[name] ?? whole);
      const current = trimmed(join(library, '.current'));
      if (dev) return { ...item, path: dev };
      if (current === 'hg') return { ...item, obstacle: 'Mercurial is not supported.' };
      if (current !== 'git') return current ? { ...item, version: current } : [];
      const version = checkoutOf(library);
      return version ? { ...item, version } : { ...item, obstacle: `Its checkout in ${library} names no origin.` };
    });
}
