import type { GraphDiff } from '../../../shared/contract/graph';
import { orElse } from '../../../shared/errors';
import { overlay } from '../../../shared/graph/compare';
import type { PinDiff } from '../../../shared/pins/changes';
import { comparePins } from '../../../shared/pins/changes';
import { pinFileName } from '../../../shared/pins/pin';
import type { Reading } from '../formats/description';
import { haxercName } from '../project/haxerc';
import type { ProjectState } from '../project/state';
import { parseJsonObject } from '../system/json';
import { graphOf } from './build';
import type { Repository } from './repository';
import { workingGraph } from './working';

function haxeVersionIn(state: ProjectState): string | null {
  return orElse(() => state.haxerc?.version ?? null, 'unreadable');
}

/** The version and the other keys that differ. A file that is absent or unreadable has only a version to compare. */
function compareHaxerc(before: ProjectState, after: ProjectState): Pick<PinDiff, 'haxe' | 'settings'> {
  const [from, to] = [haxeVersionIn(before), haxeVersionIn(after)];
  const haxe = from === to ? null : { from, to };
  if ([from, to].some((version) => version === null || version === 'unreadable')) return { haxe, settings: [] };
  const [old = {}, current = {}] = [before, after].map((state) =>
    parseJsonObject(state.text(haxercName) ?? '', haxercName),
  );
  const shown = (value: unknown) => (typeof value === 'string' ? value : (JSON.stringify(value) ?? null));
  const settings = Object.keys({ ...old, ...current })
    .map((name) => ({ name, from: shown(old[name]), to: shown(current[name]) }))
    .filter((setting) => setting.name !== 'version' && setting.from !== setting.to);
  return { haxe, settings };
}

const pinTextsOf = (state: ProjectState) =>
  new Map(state.pins.names().map((name) => [name, orElse(() => state.text(pinFileName(name)), '') ?? '']));

/** What a plan's preview, `--dry-run` and the diff against git all show. */
export const compareStates = (before: ProjectState, after: ProjectState): PinDiff => ({
  ...compareHaxerc(before, after),
  changes: comparePins(pinTextsOf(before), pinTextsOf(after)),
});

/** Compares the pins at one ref with those at another, or without `to` with the working tree's. */
export async function diffGraph(
  repository: Repository,
  reading: Reading,
  from: string,
  to?: string,
): Promise<GraphDiff> {
  const [before, after] = await repository.sides(from, to, reading);
  const compared = compareStates(before, after);
  const graphAfter = to === undefined ? workingGraph(reading, after) : graphOf(after, reading);
  return { ...compared, graph: overlay(graphOf(before, reading), graphAfter, compared.changes) };
}
