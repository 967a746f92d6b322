import { posix } from 'node:path';
import { confinedPackages, peers, stacks, topFolders } from './layers';

const importPattern = /(?:^(?:import|export)\b[^'";=]*?\bfrom |^import |\bimport\()'([^']+)'/gm;

const isIn = (folder: string, path: string) => `${path}/`.startsWith(`${folder}/`);

/** The subfolder of `folder` that a path lies in. */
const partOf = (folder: string, path: string) =>
  isIn(folder, path) ? /^\/([^/]+)\//.exec(path.slice(folder.length))?.[1] : undefined;

function packageFault(file: string, name: string): string | undefined {
  const [, places] = confinedPackages.find(([pattern]) => pattern.test(name)) ?? [];
  return places && !places.some((place) => isIn(place, file)) ? `only ${places.join(', ')} may` : undefined;
}

function fileFault(file: string, target: string): string | undefined {
  const [from = '', to = ''] = [file, target].map((path) => path.split('/')[0]);
  if (from !== to) {
    const isData = /\.(json|svg)$/.test(target);
    return isData || topFolders[from]?.includes(to) ? undefined : `${from} may not import ${to}`;
  }
  for (const [folder, text] of Object.entries(stacks)) {
    const order = text.split(' ');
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

function cycleIn(uses: ReadonlyMap<string, ReadonlySet<string>>, path: string[]): string[] | undefined {
  for (const next of uses.get(path.at(-1) ?? '') ?? []) {
    const cycle = path.includes(next) ? [...path.slice(path.indexOf(next)), next] : cycleIn(uses, [...path, next]);
    if (cycle) return cycle;
  }
  return undefined;
}

/** What breaks the order of layers, given each source file's text by its path from the checkout. */
export function layerViolations(sources: Readonly<Record<string, string>>): string[] {
  const violations: string[] = [];
  const uses = new Map<string, Set<string>>();
  for (const [file, text] of Object.entries(sources)) {
    for (const [, name = ''] of text.matchAll(importPattern)) {
      const target = name.startsWith('.') ? posix.join(posix.dirname(file), name) : undefined;
      const fault = target ? fileFault(file, target) : packageFault(file, name);
      if (fault) violations.push(`${file} imports ${name}, but ${fault}.`);
      const [user, used] = [file, target ?? ''].map((path) => partOf(peers.folder, path));
      if (user && used && user !== used) uses.set(user, (uses.get(user) ?? new Set()).add(used));
    }
  }
  const cycle = [...uses.keys()].map((start) => cycleIn(uses, [start])).find(Boolean);
  return cycle ? [...violations, `${peers.folder} has a cycle: ${cycle.join(' → ')}.`] : violations;
}
