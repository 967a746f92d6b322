import { existsSync, readdirSync, statSync } from 'node:fs';
import { copyFile, mkdir, symlink } from 'node:fs/promises';
import { dirname, isAbsolute, join, normalize, relative, sep } from 'node:path';
import { errorCode } from '../../../../shared/errors';
import { linkTo } from '../contents/listing';
import { isFile, isFolder, isInside } from '../paths';
import { refuseArchive, type TreeWriter } from './tree-writer';

/** Where each link leads, by its path. */
type Links = Map<string, string>;

const mostHops = 40;

const nameOf = (root: string, path: string) => JSON.stringify(relative(root, path));
const writesThrough = (root: string, path: string) => refuseArchive(`it writes through its link ${nameOf(root, path)}`);

/** The real file or folder at the end of a path. Nothing if its links go round in a circle. */
function follow(root: string, links: Links, start: string): string | undefined {
  const rest = relative(root, start).split(sep);
  let path = root;
  for (let hops = 0; rest.length > 0; ) {
    path = join(path, rest.shift() ?? '');
    const destination = links.get(path);
    if (destination === undefined) continue;
    if (++hops > mostHops) return undefined;
    rest.unshift(...relative(root, destination).split(sep));
    path = root;
  }
  return path;
}

/**
 * Making a link is a privilege on Windows, so each becomes a copy of what it leads to. Within a copy, a link to a
 * folder that is being copied, or to one above itself, is left out: it would never end.
 */
async function copyLinks(root: string, links: Links, writer: TreeWriter): Promise<void> {
  for (const path of links.keys()) if (existsSync(path)) throw writesThrough(root, path);
  const linksIn = new Map<string, string[]>();
  for (const path of links.keys()) linksIn.set(dirname(path), [...(linksIn.get(dirname(path)) ?? []), path]);
  const copy = async (from: string, to: string, under: string[]): Promise<void> => {
    const source = links.has(from) ? follow(root, links, from) : from;
    if (source === undefined) return;
    if (isFile(source)) {
      writer.count(statSync(source).size);
      return copyFile(source, to);
    }
    const wouldLoop = source !== from && under.length > 0 && (under.includes(source) || isInside(source, from));
    if (!isFolder(source) || wouldLoop) return;
    const entries = new Set([...readdirSync(source).map((name) => join(source, name)), ...(linksIn.get(source) ?? [])]);
    writer.count(0);
    await mkdir(to);
    for (const entry of entries) await copy(entry, join(to, relative(source, entry)), [...under, source]);
  };
  for (const path of links.keys()) await copy(path, path, []);
}

/**
 * Links are made last, in real folders, with targets that climb only at their start.
 * Each then stays inside the root whatever other links it passes through.
 */
export async function createLinks(writer: TreeWriter, root: string, platform: NodeJS.Platform): Promise<void> {
  const copies: Links = new Map();
  for (const { path, target } of writer.links.filter((link) => isInside(root, link.path))) {
    const route = normalize(target.replaceAll('\\', '/'));
    const destination = join(dirname(path), route);
    if (isAbsolute(route) || !isInside(root, destination))
      throw refuseArchive(`its link ${nameOf(root, path)} points outside its folder`);
    writer.note(path, linkTo(route));
    if (platform === 'win32') copies.set(path, destination);
    else {
      await symlink(route, path).catch((error) => {
        if (errorCode(error) === 'EEXIST') throw writesThrough(root, path);
        if (errorCode(error) !== 'ENOENT') throw error;
      });
    }
  }
  await copyLinks(root, copies, writer);
}
