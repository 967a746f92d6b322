import satisfiesRange from 'semver/functions/satisfies.js';
import validRange from 'semver/ranges/valid.js';
import { HaftError } from '../../../shared/errors';
import type { Graph } from '../../../shared/graph/model';
import { libraryId } from '../../../shared/graph/model';
import { nameKey } from '../../../shared/pins/pin';
import { projectFileName } from '../../../shared/project-file';
import { toolOf } from '../formats';
import { matchesLimeVersion } from '../formats/lime';
import { projectFileOf } from '../project/project-file';
import type { ProjectState } from '../project/state';

/** The versions that a library's updates stay within. */
export interface Hold {
  range: string;
  /** The file that says so. */
  by: string;
  allows(version: string): boolean;
}

export function rangeHold(name: string, range: string): Hold {
  if (range.trim() === '' || validRange(range) === null)
    throw new HaftError(
      'bad-range',
      `${JSON.stringify(range)} is not a range of versions, so it cannot hold ${name}.`,
      `Write a range such as 5.x, ~5.8.0 or "<6", with \`haft hold\` or in ${projectFileName}.`,
    );
  // A preview of 6.0.0 belongs with 6, though it sorts before it.
  const allows = (version: string) =>
    satisfiesRange(version, range, { loose: true }) ||
    satisfiesRange(version.replace(/-.*/, ''), range, { loose: true });
  return { range, by: projectFileName, allows };
}

/** A project's holds for each library: that of haft.json, and the wildcards of its Lime files. */
export function holdsIn(state: ProjectState, { nodes, edges }: Graph): (name: string) => Hold[] {
  const written = Object.entries(projectFileOf(state).hold ?? {});
  const limeFiles = new Map(
    nodes.flatMap(({ kind, id, name }) => (kind === 'file' && toolOf(name) ? [[id, name]] : [])),
  );
  const wildcards = edges.filter(({ from, wants = '' }) => limeFiles.has(from) && /^\d.*\*/.test(wants));
  return (name) => [
    ...written.flatMap(([held, range]) => (nameKey(held) === nameKey(name) ? rangeHold(held, range) : [])),
    ...wildcards
      .filter(({ to }) => to === libraryId(name))
      .map(({ from, wants: range = '' }) => ({
        range,
        by: limeFiles.get(from) ?? '',
        allows: (version: string) => matchesLimeVersion(range, version),
      })),
  ];
}

export const holdAgainst = (holds: readonly Hold[], version: string): Hold | undefined =>
  holds.find(({ allows }) => !allows(version));

export const describeHold = ({ range, by }: Pick<Hold, 'range' | 'by'>): string => `${by} holds it to ${range}`;
