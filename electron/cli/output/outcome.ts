import type { BundleOutcome, LockOutcome } from '../../../shared/contract/lock';
import { leftOutLines } from '../../../shared/lock-words';
import { printable, printFailure, printJson, remark } from './terminal';

/** Reports on a lock or a bundle, and gives the exit code. */
export function printOutcome(outcome: LockOutcome | BundleOutcome, json: boolean | undefined, success: string): number {
  const { file, failures, leftOut } = outcome;
  for (const failure of failures) printFailure(failure);
  if (json) printJson(outcome);
  else if (failures.length > 0) remark(`${file} was not written.`);
  else {
    for (const line of leftOutLines(leftOut)) remark(printable(line));
    remark(success);
  }
  return failures.length > 0 ? 1 : 0;
}
