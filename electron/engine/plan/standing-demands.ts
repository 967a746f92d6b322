import { listWords } from '../../../shared/format';
import type { PinChange } from '../../../shared/pins/changes';
import { nameKey } from '../../../shared/pins/pin';
import { isSemanticVersion } from '../../../shared/versions';
import { formatOf } from '../formats';
import { hxmlFormat } from '../formats/hxml';
import { type Demand, demandFor, listedDependencies } from './demands';
import { labelOf, satisfies, wantedLabel } from './demands/exactness';
import type { Draft } from './draft';

/** What the manifests of the project's pinned libraries insist on. */
export function demandsOfLibraries({ from, state, catalog }: Draft): Demand[] {
  return from.pins
    .all()
    .filter(({ name }) => state.pins.spellingOf(name))
    .flatMap((entry) => listedDependencies(catalog.installed(entry)).map((need) => demandFor(need, [entry.name])))
    .filter(wantedLabel);
}

/** The versions that build files, and `-lib` lines in pins, name. A build fails if a pin disagrees with one of these. */
export function demandsOfBuildFiles(draft: Draft): Demand[] {
  const { nodes, edges } = draft.graph();
  const names = new Map(nodes.map(({ id, name }) => [id, name]));
  return edges.flatMap(({ from, to, wants = '' }) =>
    isSemanticVersion(wants) || wants.startsWith('git:')
      ? demandFor({ name: names.get(to) ?? to, version: wants }, [names.get(from) ?? from])
      : [],
  );
}

/** Whether a build fails if the pin disagrees. A pin's own `-lib` line is no file of the project's. */
export const isBinding = ({ chain }: Demand): boolean =>
  (formatOf(chain[0] ?? '') ?? hxmlFormat).bindsVersions === true;

/** Says which changes would leave a build file asking for another version than the pinned one. */
export function brokenVersionWarnings(draft: Draft, changes: readonly PinChange[]): string[] {
  const changed = new Set(changes.map(({ name }) => nameKey(name)));
  const demands = changes.some(({ to }) => to) ? demandsOfBuildFiles(draft) : [];
  return changes.flatMap((change) => {
    const pin = draft.pin(change.name);
    const unmet = demands.filter(
      (demand) =>
        nameKey(demand.name ?? '') === nameKey(change.name) &&
        !changed.has(nameKey(demand.chain[0] ?? '')) &&
        !satisfies(pin, demand),
    );
    if (!pin || unmet.length === 0) return [];
    const who = listWords(unmet.map((demand) => `${demand.chain[0]} asks for ${wantedLabel(demand)}`));
    const advice = unmet.some(isBinding)
      ? 'That will not build until you change the version there, or take it out.'
      : 'Haft builds with the pin, but haxelib would not.';
    return `${pin.name} is then pinned to ${labelOf(pin)}, but ${who}. ${advice}`;
  });
}
