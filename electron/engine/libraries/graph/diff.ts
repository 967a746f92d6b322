import type { PinDiff } from '../../../../shared/contract/graph';
import { overlay } from '../../../../shared/graph/compare';
import { comparePins } from '../../../../shared/pins/changes';
import { haxercName, parseHaxerc } from '../../project/scope/haxerc';
import type { Reading } from '../../reader/description';
import { pinTextsOf, type Snapshot, workingSnapshot } from '../../reader/snapshot';
import { graphOf } from './build';
import type { Repository } from './repository';
import { workingGraph } from './working';

export function haxeVersionIn(text: unknown): string | null {
  try {
    return typeof text === 'string' ? parseHaxerc(text, haxercName).version : null;
  } catch {
    return 'unreadable';
  }
}

export function compareSnapshots(before: Snapshot, after: Snapshot): Omit<PinDiff, 'graph'> {
  const [from = null, to = null] = [before, after].map((snapshot) => haxeVersionIn(snapshot.get(haxercName)));
  return { haxe: from === to ? null : { from, to }, changes: comparePins(pinTextsOf(before), pinTextsOf(after)) };
}

/** Compares the pins at one ref with those at another, or without `to` with the working tree's. */
export async function diffPins(repository: Repository, reading: Reading, from: string, to?: string): Promise<PinDiff> {
  const before = await repository.snapshotAt(from, reading);
  const after = to === undefined ? workingSnapshot(reading.place.folder) : await repository.snapshotAt(to, reading);
  const { haxe, changes } = compareSnapshots(before, after);
  return {
    haxe,
    changes,
    graph: overlay(
      graphOf(before, reading),
      to === undefined ? workingGraph(reading, after) : graphOf(after, reading),
      changes,
    ),
  };
}
