import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { limits } from '../../../../shared/limits';
import { type Listing, linkTarget } from './listing';

// Locks in users' repositories hold these digests, so nothing here may change one. docs/reference/lock.md states the rules.

const mostHops = 40;

export const isPackerDebris = (name: string): boolean => /(^|\/)(\.DS_Store|__MACOSX\/(.*\/)?\._[^/]*)$/.test(name);
const parentOf = (name: string) => name.slice(0, Math.max(0, name.lastIndexOf('/')));
const within = (folder: string, name: string) => (folder ? `${folder}/${name}` : name);

function childrenByFolder(names: Iterable<string>): Map<string, Set<string>> {
  const children = new Map<string, Set<string>>();
  for (const name of names) {
    for (let child = name; child && !children.get(parentOf(child))?.has(child); child = parentOf(child))
      children.set(parentOf(child), (children.get(parentOf(child)) ?? new Set<string>()).add(child));
  }
  return children;
}

/** The files that can be reached, with each link as a copy of what it leads to, by the rules that unpacking has on Windows. */
function withLinksFollowed(listing: Listing): Map<string, string> {
  const listed = new Map(Object.entries(listing));
  const links = new Map([...listed].flatMap(([name, hash]) => (linkTarget(hash) === undefined ? [] : [[name, hash]])));
  if (links.size === 0) return listed;
  const children = childrenByFolder(listed.keys());
  const files = new Map([...listed].filter(([name]) => !links.has(name)));
  const follow = (start: string): string | undefined => {
    const rest = start.split('/');
    let path = '';
    for (let hops = 0; rest.length > 0; ) {
      const part = rest.shift() ?? '';
      path = part === '.' || part === '' ? path : within(path, part);
      const target = linkTarget(links.get(path) ?? '');
      if (target === undefined) continue;
      if (++hops > mostHops) return undefined;
      rest.unshift(...posix.join(parentOf(path), target).split('/'));
      path = '';
    }
    return path;
  };
  let steps = 0;
  const copy = (from: string, to: string, under: string[]): void => {
    const source = links.has(from) ? follow(from) : from;
    if (source === undefined || ++steps > limits.archiveEntries) return;
    const hash = listed.get(source);
    if (hash !== undefined) files.set(to, hash);
    const isAbove = source === '' || from.startsWith(`${source}/`);
    if (source !== from && under.length > 0 && (under.includes(source) || isAbove)) return;
    for (const child of children.get(source) ?? []) copy(child, within(to, posix.basename(child)), [...under, source]);
  };
  for (const name of links.keys()) copy(name, name, []);
  // Links that multiply beyond the limit count as what they say.
  return steps > limits.archiveEntries ? listed : files;
}

/** The files that count as contents, under names that are the same on every system. */
export const filesThatCount = (listing: Listing): Map<string, string> =>
  new Map([...withLinksFollowed(listing)].flatMap(([name, hash]) => (isPackerDebris(name) ? [] : [[name, hash]])));

/** One SHA-256 for a folder's files, whatever their order, their modes, their times and the folders around them all. */
export function contentsDigest(listing: Listing): string {
  const files = [...filesThatCount(listing)];
  let top = parentOf(files[0]?.[0] ?? '');
  for (const [name] of files) while (top && !name.startsWith(`${top}/`)) top = parentOf(top);
  const lines = files.map(([name, hash]) => `${name.slice(top ? top.length + 1 : 0).normalize()}\0${hash}\n`);
  return createHash('sha256').update(lines.sort().join('')).digest('hex');
}
