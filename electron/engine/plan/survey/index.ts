import { join } from 'node:path';
import { HaftError } from '../../../../shared/errors';
import { nameKey } from '../../../../shared/pins/pin';
import { describe } from '../../formats';
import { describeLists, listPaths } from '../../formats/clues/lists';
import type { Description, Need, Reading } from '../../formats/description';
import { findHaxelibRepository, HaxelibRepository } from '../../formats/haxelib-repository';
import { hmmName } from '../../formats/hmm';
import { matchesLimeVersion } from '../../formats/lime';
import { findManifest, manifestName } from '../../formats/manifest';
import { describeState } from '../../formats/project-files';
import { haxercName } from '../../project/haxerc';
import { maskName } from '../../project/mask';
import { PinFolder } from '../../project/pins';
import { ProjectState } from '../../project/state';
import type { Host } from '../../system/host';
import { isFile, isFolder, isInside } from '../../system/paths';
import { fromRoot } from '../../system/shown-path';
import { readText } from '../../system/text';
import { type Found, findSource, heldByHaxelib, isFromRegistry } from './found';
import { type OwnLibrary, ownLibraries } from './own-libraries';
import { decidingNeed, isExact, isRequired } from './requirements';

export interface Survey {
  /** One for each library that has no pin yet. */
  libraries: Found[];
  repository: HaxelibRepository;
  /** Files that could not be read, and versions that lost to another file's. */
  skipped: { name: string; reason: string }[];
  /** What the user should know, though nothing failed. */
  remarks: string[];
  /** Libraries that a build can do without. */
  leftOut: { name: string; remark: string }[];
  /** From .mask, where there is no .haxerc. */
  haxe?: string;
  files: string[];
  descriptions: Description[];
  ownLibrary(name: string): OwnLibrary | undefined;
}

function ownName(folder: string): string {
  try {
    const hasManifest = ['', 'src'].some((part) => isFile(join(folder, part, manifestName)));
    return hasManifest ? nameKey(findManifest(folder).name ?? '') : '';
  } catch {
    return '';
  }
}

function descriptionsOf(reading: Reading): Description[] {
  const { folder } = reading.place;
  const hmm = isFile(join(folder, hmmName)) ? [describe(reading, { file: join(folder, hmmName), cwd: folder })] : [];
  return [...hmm, ...describeLists(reading), ...describeState(new ProjectState(folder), reading)];
}

/** A library is conditional only if every need for it is. */
function chooseNeeds(project: string, needs: Need[], skipped: Survey['skipped']): Need[] {
  const chosen = new Map<string, Need>();
  for (const need of needs) {
    const earlier = chosen.get(nameKey(need.name));
    chosen.set(nameKey(need.name), {
      ...decidingNeed(project, earlier, need),
      condition: earlier ? need.condition && earlier.condition : need.condition,
      isOptional: need.isOptional && (earlier?.isOptional ?? true),
    });
  }
  const lost = new Set<string>();
  for (const need of needs) {
    const winner = chosen.get(nameKey(need.name));
    const name = `${need.name} ${need.version}`;
    if (winner?.version === undefined || !/^\d[^*]*$/.test(need.version ?? '')) continue;
    if (need.version === winner.version || lost.has(name)) continue;
    lost.add(name);
    const reason = `${fromRoot(project, need.by)} asks for it, but ${fromRoot(project, winner.by)} asks for another version, which is pinned instead.`;
    skipped.push({ name, reason });
  }
  return [...chosen.values()];
}

/**
 * Finds what other tools' files ask for, hmm.json first, and what haxelib would have given for it. With `due`, the keys
 * of libraries to pin anew, the files have moved on and haxelib's copies may not have. With `isLocal`, only a
 * haxelib repository inside the project counts.
 */
export function surveyProject(
  host: Host,
  given: Reading,
  {
    due,
    isLocal,
    pins = new PinFolder(given.place.folder),
  }: { due?: ReadonlySet<string>; isLocal?: boolean; pins?: PinFolder } = {},
): Survey {
  const { folder } = given.place;
  const shown = (file: string) => fromRoot(folder, file);
  const open = (path: string | undefined) =>
    new HaxelibRepository(isLocal && path && !isInside(folder, path) ? undefined : path, folder, host.env);
  let repository = open(findHaxelibRepository(host, folder));
  const folderOf = (name: string) =>
    given.folderOf(name) ?? [repository.find(name)?.folder].find((path) => path && isFolder(path));
  let descriptions = descriptionsOf({ ...given, folderOf });
  const named = descriptions.find((description) => description.repository)?.repository;
  if (named && isFolder(named)) {
    repository = open(named);
    descriptions = descriptionsOf({ ...given, folderOf });
  }

  const problems = descriptions.flatMap(({ problems }) => problems);
  // Without hmm's list, the registry's libraries would take the place of its forks.
  const unreadList = problems.find(({ file }) => file === join(folder, hmmName));
  if (unreadList) throw HaftError.from(unreadList.failure);
  const skipped = problems
    .filter(({ failure }) => !/-missing$|^hxml-cycle$/.test(failure.code))
    .map(({ file, failure }) => ({ name: shown(file), reason: failure.message }));
  const remarks = descriptions
    .filter(({ isProgram }) => isProgram)
    .map(({ file }) => `${shown(file)} is a program, so only a build can tell which other libraries it needs.`);
  const { path } = repository;
  const held =
    path && !due && isInside(folder, path) ? repository.names().map((name): Need => ({ name, by: path })) : [];
  const pinned = new Set(pins.names().map(nameKey));
  const needs = [...descriptions.flatMap(({ libraries }) => libraries), ...held].filter(
    ({ name }) => !pinned.has(nameKey(name)) || due?.has(nameKey(name)),
  );
  const own = ownName(folder);
  const leftOut: Survey['leftOut'] = [];
  let inRepository: Map<string, OwnLibrary> | undefined;
  const ownLibrary = (name: string) => {
    inRepository ??= ownLibraries(host, folder);
    return inRepository.get(nameKey(name));
  };
  const libraries = chooseNeeds(folder, needs, skipped).flatMap((need): Found | [] => {
    const { name, by, condition, isOptional, isImplied } = need;
    const found = { name, from: shown(by), condition };
    if (nameKey(name) === own) return { ...found, path: '.' };
    // A project that has built without these needs them no more now.
    if ((isOptional || (isImplied && condition)) && !need.local && !repository.find(name)) {
      leftOut.push({
        name,
        remark: `${name} is ${isOptional ? 'optional' : 'for native targets'}, and is left out. \`haft add ${name}\` pins it.`,
      });
      return [];
    }
    const isListed = listPaths.includes(shown(by));
    const isHmms = isListed || by.endsWith(hmmName);
    const isPastHaxelib = due && (isHmms || /^\d|:/.test(need.version ?? ''));
    const source = findSource(folder, need, isPastHaxelib ? open(undefined) : repository, !isHmms);
    const { path, version } = (!isHmms && isFromRegistry(source) && ownLibrary(name)) || {};
    const isOwn = path !== undefined && (!need.version || matchesLimeVersion(need.version, version ?? ''));
    const reason = isExact(need) ? `from ${found.from}` : source.installed && heldByHaxelib;
    return { ...found, reason, isListed, isFixed: isExact(need) && !isHmms, ...(isOwn ? { path } : source) };
  });
  const haxe = isFile(join(folder, haxercName)) ? undefined : readText(join(folder, maskName))?.trim() || undefined;
  const files = [...new Set([...needs.filter(isRequired).map(({ by }) => shown(by)), ...(haxe ? [maskName] : [])])];
  return { libraries, repository, skipped, remarks, leftOut, haxe, files, descriptions, ownLibrary };
}
