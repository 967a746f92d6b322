import { throwFirst } from '../../../shared/errors';
import { downloadAll } from '../install/download-all';
import type { Subject } from '../install/lock/subjects';
import { installAgain } from '../install/lock/vouch';
import { expectationOf } from '../project/lock-file';
import type { Scope } from '../project/scope';
import type { Context } from '../storage/context';
import type { Job } from '../system/job';

/** Downloads one of a project's libraries or tools again, and sees to a library's scripts. */
export async function replaceCopy(context: Context, scope: Scope, subject: Subject, job: Job): Promise<void> {
  const { place, lockable } = subject;
  const expected = expectationOf({}, scope.folder, lockable);
  if (place) await installAgain(context, subject, place, { expected, signal: job.signal });
  if (lockable.kind === 'library')
    throwFirst((await downloadAll(context, scope, job, { libraries: [lockable.name], skipToolchain: true })).failures);
}
