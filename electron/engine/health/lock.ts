import { type Failure, throwFirst, toFailure } from '../../../shared/errors';
import { count } from '../../../shared/format';
import { warningOf } from '../install/lock/compare';
import { lockStatus } from '../install/lock/status';
import { subjectsOfProject } from '../install/lock/subjects';
import { cachedPlace, cacheMismatch, checkCopy } from '../install/lock/vouch';
import { lockProject } from '../plan/lock/write';
import { expectationIn, readLock } from '../project/lock-file';
import type { Scope } from '../project/scope';
import type { Context } from '../storage/context';
import type { Job } from '../system/job';
import { type Diagnosis, downloadAgain, type Observed } from './check';
import { replaceCopy } from './replace-copy';

const failing = async (work: Promise<{ failures: Failure[] }>) => throwFirst((await work).failures);

async function checkCopies(context: Context, scope: Scope, signal: AbortSignal): Promise<Diagnosis[]> {
  const entries = readLock(scope.folder) ?? [];
  const findings: Diagnosis[] = [];
  for (const subject of subjectsOfProject(context, scope)) {
    const place = cachedPlace(subject);
    const expected = expectationIn(scope.folder, entries, subject.lockable);
    if (!place || !expected) continue;
    const id = `lock ${place.id}`;
    try {
      await checkCopy(context, subject, { ...place, record: () => undefined }, { expected, signal, staysLocal: true });
    } catch (error) {
      const { code, message, hint = '' } = toFailure(error);
      const fix = (job: Job) => replaceCopy(context, scope, subject, job);
      if (code === cacheMismatch) findings.push({ id, severity: 'error', message, ...downloadAgain, fix });
      else if (code === 'unchecked') findings.push({ id, severity: 'info', message, hint });
      else throw error;
    }
  }
  return findings;
}

export async function checkLock(context: Context, scope: Scope, signal: AbortSignal): Promise<Observed> {
  const { libraries, disagreements, problem } = lockStatus(context, scope);
  const update = { repair: 'Update the lock', fix: (job: Job) => failing(lockProject(context, scope, job)) };
  if (problem) {
    const { code, message, hint = '' } = problem;
    const finding = { id: 'lock', severity: 'error', message, hint } as const;
    return { summary: '', findings: [code === 'lock-conflict' ? { ...finding, ...update } : finding] };
  }
  const findings = await checkCopies(context, scope, signal);
  const stale = warningOf(disagreements);
  if (stale) findings.unshift({ id: 'lock', severity: 'warning', message: stale.message, hint: stale.hint, ...update });
  return {
    summary: `${count(libraries, 'library', 'libraries')} locked. The pins and the cache agree with it.`,
    findings,
  };
}
