import { isAbsolute, relative, resolve } from 'node:path';
import { compareVersions, isSemanticVersion } from '../../../../shared/versions';
import type { Need } from '../../formats/description';
import type { HaxelibRepository, Holding } from '../../formats/haxelib-repository';
import { matchesLimeVersion } from '../../formats/lime';
import { isFolder, isReallyInside, realPath, withForwardSlashes } from '../../system/paths';

/** A library that another tool's file asks for, as that tool would have found it. */
export interface Found extends Pick<Need, 'name' | 'version' | 'subfolder' | 'condition' | 'obstacle'> {
  /** The file that asks, from the project's root. */
  from: string;
  /** What chose its source. Without one, that is a guess. */
  reason?: string;
  /** Its source is in a build file or on this machine, so no search may change it. */
  isFixed?: boolean;
  /** A list other than hmm's names it, and means a branch as it was when the code last changed. */
  isListed?: boolean;
  /** A folder to link, as its pin will say it. */
  path?: string;
  /** `version` is one of Lime's patterns, which only the registry can settle. */
  isPattern?: boolean;
  /** Where haxelib has its files. */
  installed?: string;
}

export const heldByHaxelib = 'as haxelib has it here';

export const isFromRegistry = ({ path, obstacle, version }: Partial<Found>): boolean =>
  path === undefined && !obstacle && !version?.includes(':');

/** A folder inside the project moves with it. */
export function pathForPin(project: string, folder: string): string {
  if (!isReallyInside(project, folder)) return folder;
  return withForwardSlashes(relative(realPath(project), realPath(folder))) || '.';
}

function heldAs(project: string, holding: Holding): Partial<Found> {
  const installed = isFolder(holding.folder) ? holding.folder : undefined;
  if (holding.kind === 'folder') return { path: pathForPin(project, holding.folder), installed };
  if (holding.kind === 'release') return { version: holding.version, installed };
  return { version: `git:${holding.url}#${holding.commit}`, subfolder: holding.subfolder, installed };
}

const bareAddress = (url: string) =>
  url
    .toLowerCase()
    .replace(/^\w+:\/\/|^git@|(\.git)?\/*$/g, '')
    .replace(':', '/');

/** A branch moves on, and the project was built with the commit that is checked out. */
function isCheckoutOf(holding: Holding | undefined, address: string): holding is Holding {
  const [url = '', ref] = address.slice('git:'.length).split('#');
  if (holding?.kind !== 'checkout' || bareAddress(holding.url) !== bareAddress(url)) return false;
  return !ref || ref === holding.branch || holding.commit.startsWith(ref);
}

function fromFolder(project: string, { path, base }: NonNullable<Need['local']>, repository: HaxelibRepository) {
  const folder = resolve(base, path.replaceAll('\\', '/'));
  const holding = repository.developed(folder);
  const isBeside = holding.kind === 'folder' && !isAbsolute(path) && !isReallyInside(project, folder);
  return { ...heldAs(project, holding), ...(isBeside && { path: withForwardSlashes(relative(project, folder)) }) };
}

/** What a need stands for on this machine. With `asHaxelib`, an address means whichever checkout haxelib has. */
export function findSource(
  project: string,
  need: Need,
  repository: HaxelibRepository,
  asHaxelib: boolean,
): Partial<Found> {
  const { name, version, local, subfolder, obstacle } = need;
  const held = (wanted?: string) => {
    const holding = repository.find(name, wanted);
    return holding && heldAs(project, holding);
  };
  if (obstacle) return { obstacle };
  if (local) return fromFolder(project, local, repository);
  if (!version) return held() ?? {};
  if (/^hg(:|$)/.test(version))
    return held('hg') ?? { obstacle: 'Mercurial is not supported: a pin cannot name its repositories.' };
  if (version === 'git' || version === 'dev')
    return held(version) ?? { obstacle: `It is asked for as "${version}", and haxelib has no such copy of it here.` };
  if (version.startsWith('git:')) {
    const isHeld = asHaxelib || isCheckoutOf(repository.find(name, 'git'), version);
    const found = isHeld ? held('git') : undefined;
    return found ? { ...found, subfolder: subfolder ?? found.subfolder } : { version, subfolder };
  }
  if (version.includes(':')) return { version };
  if (isSemanticVersion(version)) return held(version) ?? { version };
  const current = repository.find(name);
  const installed = [
    ...(current?.kind === 'release' ? [current.version] : []),
    ...repository.versionsOf(name).sort((a, b) => compareVersions(b, a)),
  ].find((candidate) => matchesLimeVersion(version, candidate));
  const fallback = current && current.kind !== 'release' ? held() : undefined;
  return fallback ?? (installed ? held(installed) : undefined) ?? { version, isPattern: true };
}
