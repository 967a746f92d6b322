import { join } from 'node:path';
import { HaftError, toFailure } from '../../../../shared/errors';
import { nameKey } from '../../../../shared/pins/pin';
import { isSemanticVersion } from '../../../../shared/versions';
import { haxercName } from '../../project/scope/haxerc';
import { PinFolder } from '../../project/scope/pins';
import type { Host } from '../../system/host';
import { readOwnRecord } from '../../system/json';
import { isFile, isInside } from '../../system/paths';
import { readText } from '../../system/text';
import { needsOf } from '../graph/needs';
import { pinNameOf, workingSnapshot } from '../graph/snapshot';
import type { Found } from './found';
import { findHaxelibRepository, librariesInUse } from './haxelib-repository';
import { parseHmm } from './hmm';

export interface Survey {
  /** One for each library that has no pin yet. */
  libraries: Found[];
  /** What haxelib has in use, for dependencies that accept any version. */
  inUse: Found[];
  /** Files that could not be read, and versions that lost to another file's. */
  skipped: { name: string; reason: string }[];
  /** From .mask, where there is no .haxerc. */
  haxe?: string;
  files: string[];
}

const isExact = ({ version, path, obstacle }: Found) => Boolean(version ?? path ?? obstacle);

function withUsableVersion(item: Found): Found {
  const { version } = item;
  // `-lib name:git` and `:dev` mean whatever haxelib has checked out.
  if (version === 'git' || version === 'dev') return { ...item, version: undefined };
  if (!version || isSemanticVersion(version) || (version.includes(':') && !version.startsWith('hg:'))) return item;
  return {
    ...item,
    obstacle: version.startsWith('hg:') ? 'Mercurial is not supported.' : `${version} is not an exact version.`,
  };
}

function foundInFiles(folder: string, skipped: Survey['skipped']): Found[] {
  const hmm = readText(join(folder, 'hmm.json'));
  const files = [...workingSnapshot(folder)].filter(([path]) => path !== haxercName && !pinNameOf(path));
  const fromBuildFiles = files.flatMap(([path, text]) => {
    try {
      if (typeof text !== 'string') throw HaftError.from(text);
      const { libraries, tool } = needsOf(path, text);
      return [...libraries, ...(tool ? [{ name: tool }] : [])].map((need) => ({ ...need, from: path }));
    } catch (error) {
      skipped.push({ name: path, reason: toFailure(error).message });
      return [];
    }
  });
  return [...(hmm === undefined ? [] : parseHmm(hmm, join(folder, 'hmm.json'))), ...fromBuildFiles].map(
    withUsableVersion,
  );
}

/** Finds what other tools' files ask for. The first file to name a version decides, and hmm.json goes first. */
export function surveyProject(host: Host, folder: string): Survey {
  const skipped: Survey['skipped'] = [];
  const repository = findHaxelibRepository(host, folder);
  const inUse = repository ? librariesInUse(repository.path, host.env) : [];
  const inUseByName = new Map(inUse.map((item) => [nameKey(item.name), item]));
  const ownName = nameKey(String(readOwnRecord<{ name?: string }>(join(folder, 'haxelib.json'))?.name ?? ''));
  const pinned = new Set(new PinFolder(folder).names().map(nameKey));
  const ownRepository =
    repository?.isLocal && isInside(folder, repository.path)
      ? inUse.map((item) => ({ ...item, from: '.haxelib' }))
      : [];
  const named = [...foundInFiles(folder, skipped), ...ownRepository].filter(({ name }) => !pinned.has(nameKey(name)));

  const chosen = new Map<string, Found>();
  for (const item of named) {
    const earlier = chosen.get(nameKey(item.name));
    if (!earlier || (!isExact(earlier) && isExact(item))) chosen.set(nameKey(item.name), item);
    else if (item.version && earlier.version && item.version !== earlier.version && item.from !== '.haxelib') {
      skipped.push({
        name: `${item.name} ${item.version}`,
        reason: `${item.from} asks for it, but ${earlier.from} asks for another version, which is pinned instead.`,
      });
    }
  }
  const libraries = [...chosen].map(([key, item]): Found => {
    if (key === ownName) return { name: item.name, from: item.from, path: '.' };
    return isExact(item) ? item : { ...inUseByName.get(key), name: item.name, from: item.from };
  });
  const haxe = isFile(join(folder, haxercName)) ? undefined : readText(join(folder, '.mask'))?.trim() || undefined;
  return {
    libraries,
    inUse,
    skipped,
    haxe,
    files: [...new Set([...named.map(({ from }) => from), ...(haxe ? ['.mask'] : [])])],
  };
}
