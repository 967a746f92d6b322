import type { ChangeRequest } from '../../../shared/contract/libraries';
import type { LogLine } from '../../../shared/contract/tasks';
import { tryUpdates } from '../../engine/build/update-trials';
import type { Invocation } from '../invocation';
import { printable, remark } from '../output/terminal';
import { builderFor, orderOf } from './builds';
import { type ChangeOptions, runChange } from './change';

export interface TrialFlags extends ChangeOptions {
  file?: string;
  target?: string;
}

/** The compiler's output of a dozen builds would bury the result, which has each first error. */
function logSteps(kind: LogLine['kind'], lines: string | readonly string[]): void {
  if (kind !== 'out' && kind !== 'err') for (const line of [lines].flat()) remark(printable(line));
}

export async function runTriedUpdate(
  invocation: Invocation,
  request: Extract<ChangeRequest, { kind: 'update' }>,
  flags: TrialFlags,
): Promise<void> {
  const { context, job } = invocation;
  const build = await orderOf(invocation, 'build', flags.file, { target: flags.target });
  const builder = builderFor(invocation, { log: logSteps });
  await runChange(invocation, request, {
    ...flags,
    prepare: (scope) =>
      tryUpdates(context, builder, { scope, request, build, signal: job.signal, isApplied: !flags.dryRun }),
  });
}
