import { posix } from 'node:path';
import { confinedPackages, faces, peers, stacks, topFolders } from './layers';

const importPattern = /(?:^(?:import|export)\b[^'";=]*?\bfrom |^import |\bimport\()'([^']+)'/gm;

const isIn = (folder: string, path: string) => `${path}/`.startsWith(`${folder}/`);

/** The subfolder of `folder` that a path lies in. */
const partOf = (folder: string, path: string) =>
  isIn(folder, path) ? /^\/([^/]+)\//.exec(path.slice(folder.length))?.[1] : undefined;

function packageFault(file: string, name: string): string | undefined {
  const [, places] = confinedPackages.find(([pattern]) => pattern.test(name)) ?? [];
  return places && !places.some((place) => isIn(place, file)) ? `only ${places.join(', ')} may` : undefined;
}

function faceFault(file: string, target: string): string | undefined {
  const isFace = faces.folders.some((folder) => isIn(folder, file)) && !faces.fastPath.some((path) => isIn(path, file));
  const room = partOf('electron/engine', `${target}/`);
  return isFace && room && !faces.mayCall.includes(room) ? 'a face may call only operations' : undefined;
}

function fileFault(file: string, target: string): string | undefined {
  const [from = '', to = ''] = [file, target].map((path) => path.split('/')[0]);
  if (from !== to) {
    const isData = /\.(json|svg)$/.test(target);
    return isData || topFolders[from]?.includes(to) ? undefined : `${from} may not import ${to}`;
  }
  for (const [folder, text] of Object.entries(stacks)) {
    const order = text.split(/\s+/);
    const own = partOf(folder, file);
    if (own && !order.includes(own)) return `${folder}/${own} has no place in build/layers.ts`;
    const allowed = own ? order.slice(0, order.indexOf(own) + 1) : undefined;
    if (allowed && !allowed.some((layer) => isIn(`${folder}/${layer}`, target)))
      return `${own} may import only ${allowed.join(', ')}`;
  }
  const peer = partOf(peers.folder, target);
  const isPrivate =
    peer && peer !== partOf(peers.folder, file) && target !== `${peers.folder}/${peer}/${peers.publicFile}`;
  return isPrivate ? `${peer} is reached only through its ${peers.publicFile}.ts` : undefined;
}

type Uses = Map<string, Set<string>>;

/** The two entries, of the deepest folder that holds both, between which an import runs. A folder ends in a slash. */
function siblingsOf(file: string, target: string): [from: string, to: string] {
  const [from, to] = [file.split('/'), target.split('/')];
  const depth = from.findIndex((name, index) => name !== to[index]) + 1;
  const entry = (parts: string[]) => parts.slice(0, depth).join('/') + (parts.length > depth ? '/' : '');
  return [entry(from), entry(to)];
}

/** The shortest way from an entry back to itself. */
function circleThrough(uses: Uses, start: string): string[] | undefined {
  const ways = new Map([[start, [start]]]);
  for (const [entry, way] of ways) {
    for (const next of uses.get(entry) ?? []) {
      if (next === start) return [...way, start];
      if (!ways.has(next)) ways.set(next, [...way, next]);
    }
  }
  return undefined;
}

/** What breaks the order of layers, given each source file's text by its path from the checkout. */
export function layerViolations(sources: Readonly<Record<string, string>>): string[] {
  const violations: string[] = [];
  const uses: Uses = new Map();
  for (const [file, text] of Object.entries(sources)) {
    for (const [statement, name = ''] of text.matchAll(importPattern)) {
      const target = name.startsWith('.') ? posix.join(posix.dirname(file), name) : undefined;
      const callFault = target && !statement.startsWith('import type') ? faceFault(file, target) : undefined;
      const fault = target ? (fileFault(file, target) ?? callFault) : packageFault(file, name);
      if (fault) violations.push(`${file} imports ${name}, but ${fault}.`);
      const used = target && ['.ts', '.tsx', '/index.ts'].map((end) => target + end).find((path) => path in sources);
      if (!used) continue;
      const [from, to] = siblingsOf(file, used);
      uses.set(from, (uses.get(from) ?? new Set()).add(to));
    }
  }
  const circles = [...uses.keys()].flatMap(
    (entry) => (entry.endsWith('/') && circleThrough(uses, entry)?.join(' → ')) || [],
  );
  return [...violations, ...circles.map((circle) => `These import each other in a circle: ${circle}.`)];
}
