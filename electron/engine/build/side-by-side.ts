import { basename } from 'node:path';
import { describe } from '../formats';
import { readingOf } from '../graph/pins/reading';
import type { Scope } from '../project/scope';
import type { Context } from '../storage/context';
import type { ChosenBuild } from './order';

/** Starts parts side by side, except that one which writes where an earlier one does waits for it. */
export function inOrderOfOutputs<Result>(
  { host }: Context,
  scope: Scope,
  parts: readonly ChosenBuild[],
  start: (part: ChosenBuild, index: number) => Promise<Result>,
): Promise<Result[]> {
  const reading = readingOf(scope, host.platform);
  const writing = new Map<string, Promise<unknown>>();
  return Promise.all(
    parts.map((part, index) => {
      const outputs =
        parts.length > 1 ? describe(reading, part).outputs.filter((path) => basename(path) !== 'dump') : [];
      const earlier = outputs.flatMap((output) => writing.get(output) ?? []);
      const result =
        earlier.length > 0 ? Promise.allSettled(earlier).then(() => start(part, index)) : start(part, index);
      for (const output of outputs) writing.set(output, result);
      return result;
    }),
  );
}
