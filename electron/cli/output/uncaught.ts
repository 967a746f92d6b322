import { explain } from './explain';
import { printFailure } from './terminal';

/** Reports what ended a command, and gives its exit code. */
export function exitCodeOfFailure(error: unknown): number {
  const failure = explain(error);
  printFailure(failure);
  if (failure.code === 'unexpected' && process.env.HAFT_DEBUG) console.error(error);
  return failure.code === 'cancelled' ? 130 : 1;
}
