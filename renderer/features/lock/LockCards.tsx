import { Lock, LockOpen, Package } from 'lucide-react';
import { count, listWords } from '../../../shared/format';
import { lockName } from '../../../shared/lock';
import type { ProjectProps } from '../../app/feature';
import { cancelJob } from '../../state/jobs';
import { ActionCard } from '../../ui/ActionCard';
import { Button } from '../../ui/Button';
import { openBundleDialog, useIsLocking, useLockStatus, writeLock } from './store';

function LockCard({ project }: ProjectProps) {
  const { path } = project;
  const status = useLockStatus(project);
  const isBusy = useIsLocking(path);
  const cancel = isBusy && (
    <Button kind="quiet" onClick={() => cancelJob('lock', path)}>
      Cancel
    </Button>
  );
  if (status?.state === 'none') {
    const text = `\`${lockName}\` records what each pin holds, so that a changed download is refused.`;
    return (
      <ActionCard icon={LockOpen} title="Lock the contents" text={text}>
        {cancel}
        <Button isBusy={isBusy} onClick={() => writeLock(path)}>
          Write the lock
        </Button>
      </ActionCard>
    );
  }
  // A notice further up tells of any other state.
  if (status?.state !== 'current') return null;
  const tools = status.systems.length > 0 ? `, and Haxe and Neko for ${listWords(status.systems)}` : '';
  const text = `\`${lockName}\` covers ${count(status.libraries, 'library', 'libraries')}${tools}.`;
  return (
    <ActionCard icon={Lock} title="The contents are locked" text={text}>
      {cancel}
      <Button isBusy={isBusy} title="Compare every cached file with the lock" onClick={() => writeLock(path)}>
        Verify
      </Button>
    </ActionCard>
  );
}

export function LockCards({ project }: ProjectProps) {
  if (project.state !== 'ready') return null;
  return (
    <section className="field">
      <h2 className="eyebrow">Lock and bundle</h2>
      <div className="stack">
        <LockCard project={project} />
        <ActionCard
          icon={Package}
          title="Keep an offline copy"
          text="One file with the libraries, the compiler and Neko, which restores with no network."
        >
          <Button onClick={() => openBundleDialog({ project: project.path, action: 'restore' })}>Restore…</Button>
          <Button onClick={() => openBundleDialog({ project: project.path, action: 'write' })}>Bundle…</Button>
        </ActionCard>
      </div>
    </section>
  );
}
