import { basename } from 'node:path';
import { HaftError } from '../../../shared/errors';
import { listWords } from '../../../shared/format';
import { describe, toolOf } from '../formats';
import { productsOf } from '../formats/description';
import { readingOf } from '../graph/pins/reading';
import type { Scope } from '../project/scope';
import type { Context } from '../storage/context';
import { fromRoot } from '../system/shown-path';
import type { ChosenBuild } from './order';
import { partOf } from './order';
import { withTarget } from './sections';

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
      const outputs = parts.length > 1 ? productsOf(describe(reading, part)) : [];
      const earlier = outputs.flatMap((output) => writing.get(output) ?? []);
      const result =
        earlier.length > 0 ? Promise.allSettled(earlier).then(() => start(part, index)) : start(part, index);
      for (const output of outputs) writing.set(output, result);
      return result;
    }),
  );
}

/** Parts that run or are watched together would each get the other's build, if they wrote the same output. */
export function requireOwnOutputs({ host }: Context, scope: Scope, parts: readonly ChosenBuild[]): void {
  const reading = readingOf(scope, host.platform);
  const writers = new Map<string, ChosenBuild>();
  for (const part of parts.length > 1 ? parts : [])
    for (const output of new Set(productsOf(describe(reading, part)))) {
      // A tool has a folder for each target.
      const key = `${output} ${toolOf(part.file) ? withTarget(host, scope, part).target : ''}`;
      const rival = writers.get(key);
      writers.set(key, part);
      if (!rival) continue;
      const names = [rival, part].map((one) => partOf(scope.folder, one) || basename(one.file));
      throw new HaftError(
        'same-output',
        `${listWords(names)} both write ${fromRoot(scope.folder, output)}, so they cannot run or be watched together.`,
        'Choose one of them, or give each an output of its own.',
      );
    }
}
