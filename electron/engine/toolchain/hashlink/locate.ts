import { join } from 'node:path';
import { type HashLink, hashLinkReleaseOf, hashLinkReleases } from '../../../../shared/hashlink';
import type { Owner } from '../../storage/records';
import { findProgram } from '../../system/find-program';
import { executableName, type Host } from '../../system/host';
import { isFile } from '../../system/paths';
import { folderOfChoice, hashLinkChoice } from './choice';

type System = Pick<Host, 'platform' | 'env'>;

const limeSystems: Partial<Record<NodeJS.Platform, string[]>> = {
  win32: ['Windows64', 'Windows'],
  darwin: ['Mac64', 'Mac'],
  linux: ['Linux64', 'Linux'],
};

export const hasHashLinkReleases = ({ platform }: Pick<Host, 'platform'>): boolean => platform === 'win32';

export const whereToGetHashLink = ({ platform }: Pick<Host, 'platform'>): string =>
  platform === 'darwin' ? 'Install it with Homebrew' : 'Build it from github.com/HaxeFoundation/hashlink';

export function howToGetHashLink({ platform }: Pick<Host, 'platform'>): string {
  if (platform === 'win32') return `Download it with \`haft hashlink ${hashLinkReleases[0]}\`.`;
  const way = platform === 'darwin' ? 'Run `brew install hashlink`' : whereToGetHashLink({ platform });
  return `${way}. If hl is then not on PATH, name its folder with \`haft hashlink FOLDER\`.`;
}

export function hashLinkOfChoice(system: System, place: Owner, choice: string): HashLink {
  const version = hashLinkReleaseOf(choice);
  const program = join(folderOfChoice(place.layout, choice), executableName(system, 'hl'));
  return { source: version ? 'release' : 'folder', program, isThere: isFile(program), version };
}

/** The chosen one, else that on PATH, else the pinned Lime's, else the newest release where there are any. */
export function locateHashLink(system: System, place: Owner, limeRoot: string | undefined): HashLink | undefined {
  const choice = hashLinkChoice.read(place)?.choice;
  if (choice) return hashLinkOfChoice(system, place, choice);
  const onPath = findProgram(system, 'hl');
  if (onPath) return { source: 'path', program: onPath, isThere: true };
  const inLime = (limeRoot ? (limeSystems[system.platform] ?? []) : [])
    .map((name) => join(limeRoot ?? '', 'templates', 'bin', 'hl', name, executableName(system, 'hl')))
    .find(isFile);
  if (inLime) return { source: 'lime', program: inLime, isThere: true };
  return hasHashLinkReleases(system) ? hashLinkOfChoice(system, place, hashLinkReleases[0]) : undefined;
}
