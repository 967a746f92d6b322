import { create } from 'zustand';
import type { LockOutcome, LockStatus } from '../../../shared/contract/lock';
import type { Project } from '../../../shared/contract/projects';
import { count } from '../../../shared/format';
import { lockName } from '../../../shared/lock';
import { leftOutLines } from '../../../shared/lock-words';
import { call } from '../../app/engine';
import { attempt, notify } from '../../app/notices';
import { useCall } from '../../app/use-call';
import { versionSettled } from '../../state/haxe-choice';
import { useJob } from '../../state/jobs';
import { notifyOfDownload } from '../downloads/public';

export interface BundleRequest {
  project: string;
  action: 'write' | 'restore';
}

interface LockState {
  dialog?: BundleRequest;
}

export const useLock = create<LockState>(() => ({}));

export const useLockStatus = (project: Project): LockStatus | undefined =>
  useCall('lock.status', project.state === 'ready' ? { project: project.path } : undefined, project).value;

export const useIsLocking = (project: string): boolean => useJob('lock', project) !== undefined;

export const openBundleDialog = (dialog: BundleRequest | undefined): void => useLock.setState({ dialog });

export async function writeLock(project: string, trustCache = false): Promise<void> {
  await versionSettled(project);
  const outcome = await attempt(call('lock.write', { project, trustCache }));
  if (!outcome) return;
  const { failures, isChanged, libraries, leftOut } = outcome;
  for (const failure of failures) {
    if (failure.code !== 'unchecked') notifyOfDownload(project, failure);
    else {
      const hint = 'If its source is gone for good, the cached copy can be locked as it is.';
      const action = { title: 'Trust the cache', run: () => writeLock(project, true) };
      notify({ tone: 'danger', message: failure.message, hint, action });
    }
  }
  if (failures.length > 0) return;
  const message = isChanged
    ? `Locked ${count(libraries, 'library', 'libraries')}. Commit ${lockName}.`
    : 'The pins and the cache agree with the lock.';
  notify({ tone: 'success', message, hint: describeLeftOut(leftOut) });
}

export const describeLeftOut = (leftOut: LockOutcome['leftOut']): string | undefined =>
  leftOutLines(leftOut).join(' ') || undefined;
