import type { PinDiff } from '../../../shared/contract/graph';
import { overlay } from '../../../shared/graph/compare';
import { comparePins } from '../../../shared/pins/changes';
import type { Reading } from '../formats/description';
import { pinTextsOf, type Snapshot } from '../formats/snapshot';
import { haxercName, parseHaxerc } from '../project/haxerc';
import { parseJsonObject } from '../system/json';
import { graphOf } from './build';
import type { Repository } from './repository';
import { workingGraph } from './working';

function haxeVersionIn(text: unknown): string | null {
  try {
    return typeof text === 'string' ? parseHaxerc(text, haxercName).version : null;
  } catch {
    return 'unreadable';
  }
}

/** The version and the other keys that differ. A file that is absent or unreadable has only a version to compare. */
export function compareHaxerc(before: unknown, after: unknown): Pick<PinDiff, 'haxe' | 'settings'> {
  const [from, to] = [haxeVersionIn(before), haxeVersionIn(after)];
  const haxe = from === to ? null : { from, to };
  if ([from, to].some((version) => version === null || version === 'unreadable')) return { haxe, settings: [] };
  const [old = {}, current = {}] = [before, after].map((text) => parseJsonObject(String(text), haxercName));
  const shown = (value: unknown) => (typeof value === 'string' ? value : (JSON.stringify(value) ?? null));
  const settings = Object.keys({ ...old, ...current })
    .map((name) => ({ name, from: shown(old[name]), to: shown(current[name]) }))
    .filter((setting) => setting.name !== 'version' && setting.from !== setting.to);
  return { haxe, settings };
}

export const compareSnapshots = (before: Snapshot, after: Snapshot): Omit<PinDiff, 'graph'> => ({
  ...compareHaxerc(before.get(haxercName), after.get(haxercName)),
  changes: comparePins(pinTextsOf(before), pinTextsOf(after)),
});

/** Compares the pins at one ref with those at another, or without `to` with the working tree's. */
export async function diffPins(repository: Repository, reading: Reading, from: string, to?: string): Promise<PinDiff> {
  const [before, after] = await repository.sides(from, to, reading);
  const compared = compareSnapshots(before, after);
  return {
    ...compared,
    graph: overlay(
      graphOf(before, reading),
      to === undefined ? workingGraph(reading, after) : graphOf(after, reading),
      compared.changes,
    ),
  };
}
