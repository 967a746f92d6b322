import { commandLine } from '../../../shared/command-line';
import { HaftError, orElse } from '../../../shared/errors';
import type { PinChange } from '../../../shared/pins/changes';
import { nameKey } from '../../../shared/pins/pin';
import type { HaxelibSource } from '../../../shared/pins/source';
import { projectFileName } from '../../../shared/project-file';
import { newestStable, usualRange } from '../../../shared/versions';
import { describeHold, holdAgainst, rangeHold } from '../graph/holds';
import { changedProjectFile, projectFileOf } from '../project/project-file';
import type { Demand } from './demands';
import type { Draft } from './draft';
import { publishedBy } from './past';

const heldSpelling = ({ from }: Draft, name: string) =>
  Object.keys(projectFileOf(from).hold ?? {}).find((held) => nameKey(held) === nameKey(name));

/** Gives the library's name. */
export function planHold(draft: Draft, typed: string, typedRange?: string): string {
  const name = draft.require(typed);
  const version = draft.pin(name)?.version;
  const { range, allows } = rangeHold(name, typedRange?.trim() ?? usualRange(version));
  const changed = changedProjectFile(draft.state, [[['hold', heldSpelling(draft, name) ?? name], range]]);
  draft.setFile(projectFileName, changed, `holds ${name} to \`${range}\``);
  if (version && !allows(version))
    draft.notes.warnings.push(`${name} is pinned to ${version}, which is outside ${range}. The hold does not move it.`);
  return name;
}

export function planUnhold(draft: Draft, name: string): void {
  const held = heldSpelling(draft, name);
  if (!held) {
    const [wildcard] = draft.holdsOf(name);
    throw wildcard
      ? new HaftError(
          'not-held',
          `${name} is held by the version ${wildcard.range} in ${wildcard.by}.`,
          'Change it there.',
        )
      : new HaftError('not-held', `${projectFileName} has no hold on ${name}.`, 'Run `haft list` to see the holds.');
  }
  const isLast = Object.keys(projectFileOf(draft.state).hold ?? {}).length === 1;
  const changed = changedProjectFile(draft.state, [[isLast ? ['hold'] : ['hold', held], undefined]]);
  draft.setFile(projectFileName, changed, `no longer holds ${held}`);
}

/** Refuses a version that the user names against haft.json. A Lime file's wildcard is the user's to change afterwards. */
export function requireAllowed(draft: Draft, name: string, version: string): void {
  const hold = holdAgainst(draft.holdsOf(name), version);
  if (hold?.by !== projectFileName) return;
  const hint = `Run ${commandLine('haft unhold', name)} first, or hold it to another range.`;
  throw new HaftError('held', `${name} cannot move to ${version}: ${describeHold(hold)}.`, hint);
}

/** The newest release that a library's holds allow by `time`. Nothing if it has no hold. */
export async function newestAllowed(
  draft: Draft,
  name: string,
  source: HaxelibSource,
  time = Number.POSITIVE_INFINITY,
): Promise<string | undefined> {
  const holds = draft.holdsOf(name);
  const [first] = holds;
  if (!first) return undefined;
  const allowed = (await draft.catalog.releases(source)).filter(({ version }) => !holdAgainst(holds, version));
  const version = newestStable(publishedBy(allowed, time).map((release) => release.version));
  if (version) return version;
  throw new HaftError('held', `${name} has no release to take: ${describeHold(first)}.`, 'Change that range.');
}

/** A registry's library without a version means the newest that its holds allow. */
export async function withinHolds(draft: Draft, demand: Demand, registry?: string): Promise<Demand> {
  const { source } = demand;
  if (source.kind !== 'haxelib') return demand;
  const name = demand.name ?? source.name;
  if (source.version) requireAllowed(draft, name, source.version);
  const version = source.version ?? (await newestAllowed(draft, name, { registry, ...source }, draft.era?.time));
  return version ? { ...demand, source: { ...source, version } } : demand;
}

/** For a version that a dependency insists on, or that the user names against a Lime file. */
export const leftHoldWarnings = (draft: Draft, changes: readonly PinChange[]): string[] =>
  changes.flatMap(({ name, from, to }) => {
    const version = from?.version !== to?.version && to?.version;
    const hold = version && orElse(() => holdAgainst(draft.holdsOf(name), version), undefined);
    return hold ? `${name} is then pinned to ${version}, but ${describeHold(hold)}.` : [];
  });
