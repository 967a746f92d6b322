import { count } from '../../../shared/format';
import { cacheMismatch } from '../cache/verify';
import { artifactsOf } from '../install/artifacts';
import { verifyLocked } from '../install/ensure-all';
import { repairArtifact } from '../install/inventory/damage';
import { warningOf } from '../install/lock/compare';
import { lockStatus } from '../install/lock/status';
import { changeProject } from '../plan/requests';
import type { Scope } from '../project/scope';
import type { Context } from '../storage/context';
import type { Job } from '../system/job';
import { type Diagnosis, downloadAgain, keepOrDownloadAgain, type Observed } from './check';

async function checkCopies(context: Context, scope: Scope, job: Job): Promise<Diagnosis[]> {
  const failures = await verifyLocked(context, scope, artifactsOf(context, scope), job, {
    verifies: 'locked',
    staysLocal: true,
  });
  return failures.map(({ artifact, code, message, hint = '' }): Diagnosis => {
    const id = `lock ${artifact.folder}`;
    if (code !== cacheMismatch) return { id, severity: code === 'unchecked' ? 'info' : 'error', message, hint };
    return {
      id,
      severity: 'error',
      message,
      ...(artifact.source && /\.hx is (changed|added)/.test(message)
        ? keepOrDownloadAgain(artifact.lockable.name)
        : downloadAgain),
      fix: (job) => repairArtifact(context, scope, artifact, job),
    };
  });
}

export async function checkLock(context: Context, scope: Scope, job: Job): Promise<Observed> {
  const { libraries, disagreements, problem } = lockStatus(context, scope);
  const update = {
    repair: 'Update the lock',
    fix: (job: Job) => changeProject(context, { folder: scope.folder, request: { kind: 'lock' } }, job),
  };
  if (problem) {
    const { code, message, hint = '' } = problem;
    const finding = { id: 'lock', severity: 'error', message, hint } as const;
    return { summary: '', findings: [code === 'lock-conflict' ? { ...finding, ...update } : finding] };
  }
  const findings = await checkCopies(context, scope, job);
  const stale = warningOf(disagreements);
  if (stale) findings.unshift({ id: 'lock', severity: 'warning', message: stale.message, hint: stale.hint, ...update });
  return {
    summary: `${count(libraries, 'library', 'libraries')} locked. The pins and the cache agree with it.`,
    findings,
  };
}
