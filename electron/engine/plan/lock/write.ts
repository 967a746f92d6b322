import type { LockOutcome } from '../../../../shared/contract/lock';
import type { HaftError } from '../../../../shared/errors';
import { lockName, parseLock } from '../../../../shared/lock';
import { settleAlias } from '../../cache/install-tool';
import { pinStatuses } from '../../graph/pins/pin-status';
import { leftOutOf, unreadablePins } from '../../install/lock/left-out';
import { subjectsOfProject } from '../../install/lock/subjects';
import { surveyContents } from '../../install/lock/survey';
import type { Scope } from '../../project/scope';
import type { Context } from '../../storage/context';
import { rememberProject } from '../../storage/known-projects';
import { type Job, logFailure } from '../../system/job';
import { fileToChange } from '../../system/paths';
import { readText } from '../../system/text';
import { contentsOf, transact } from '../../system/transaction';
import { editTo, withCarriedOver } from './entries';

/** Writes the lock, or brings it up to date. A hash that it has never changes. With any failure, nothing is written. */
export async function lockProject(
  context: Context,
  unsettled: Scope,
  job: Job,
  { trustCache = false } = {},
): Promise<LockOutcome> {
  const { layout, host } = context;
  const file = fileToChange(unsettled.folder, lockName);
  const text = readText(file);
  const before = contentsOf(file);
  const old = text?.trim() ? parseLock(text, file, { takesBothSides: true }) : [];
  const pins = pinStatuses(unsettled);
  const outcome = { file, libraries: 0, isChanged: false, leftOut: leftOutOf(pins) };
  const unreadable = unreadablePins(pins);
  if (unreadable.length > 0) return { ...outcome, failures: unreadable };
  rememberProject(unsettled);
  const scope = await settleAlias(context, unsettled, job.signal, true);
  const trust = ({ code, message }: HaftError) => {
    logFailure(job.log, { code, message: `${message} The cached copy is locked as it is.` }, 'warning');
    return true;
  };
  const options = { project: scope.folder, entries: old, trust: trustCache ? trust : undefined };
  const { vouched, failures } = await surveyContents(context, subjectsOfProject(context, scope, pins), job, options);
  if (failures.length > 0) return { ...outcome, failures };
  const entries = withCarriedOver(vouched, old);
  const edit = editTo(scope, before, entries);
  const isChanged = edit.after !== before;
  if (isChanged) await transact(layout.journals, [edit], host.platform, async () => undefined);
  const libraries = entries.filter(({ kind, owner }) => kind === 'library' && owner === undefined).length;
  return { ...outcome, libraries, isChanged, failures };
}
