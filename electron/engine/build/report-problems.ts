import { basename } from 'node:path';
import type { Problem } from '../../../shared/problems/reader';
import type { BuildFile } from '../formats/description';
import type { Context } from '../storage/context';
import { isInside } from '../system/paths';

const mostReported = 50;

/** Tells of the errors and the project's own warnings of a build that has ended, each with its details. */
export function reportProblems(
  { events, layout }: Context,
  { file }: BuildFile,
  variant: string | undefined,
  all: readonly Problem[],
): void {
  const whole: Problem[] = [];
  for (const problem of all) {
    const last = whole.at(-1);
    if (!problem.isDetail && problem.kind !== 'frame') whole.push({ ...problem });
    else if (last && problem.isDetail) last.message += `\n${problem.message}`;
    // An uncaught exception has its place only in its stack.
    else if (last) last.place ??= problem.place;
  }
  const problems = (['error', 'warning'] as const)
    .flatMap((wanted) => whole.filter(({ kind }) => kind === wanted))
    .filter(({ kind, place }) => kind === 'error' || !place || !isInside(layout.cache, place.file))
    .slice(0, mostReported);
  const title = `${basename(file)}${variant ? ` (${variant})` : ''}`;
  if (problems.length > 0) events.emit('problems.reported', { title, problems });
}
