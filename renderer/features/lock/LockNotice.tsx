import { lockName } from '../../../shared/lock';
import { describeDisagreements } from '../../../shared/lock-words';
import type { ProjectProps } from '../../app/feature';
import { openInCode } from '../../state/open-in-code';
import { Button } from '../../ui/Button';
import { Callout } from '../../ui/Callout';
import { MismatchNotice } from './MismatchNotice';
import { useIsLocking, useLockStatus, writeLock } from './store';

const mostTold = 3;

/** Says where the lock disagrees with the pins or the cache, with the cure. */
export function LockNotice({ project }: ProjectProps) {
  const { path } = project;
  const { state = 'none', problem, disagreements = [] } = useLockStatus(project) ?? {};
  const update = (
    <Button isBusy={useIsLocking(path)} onClick={() => writeLock(path)}>
      Update the lock
    </Button>
  );
  if (problem?.code === 'lock-conflict') {
    const hint = 'Resolve any conflicts in the pins. Updating the lock then keeps the right lines of both sides.';
    return (
      <Callout message={`\`${lockName}\` has an unresolved merge conflict.`} hint={hint}>
        {update}
      </Callout>
    );
  }
  if (problem) {
    return (
      <Callout {...problem}>
        <Button onClick={() => openInCode(path, lockName)}>Edit it</Button>
      </Callout>
    );
  }
  if (state === 'none') return null;
  const hint = disagreements.every(({ cause }) => cause === 'system')
    ? 'It was written on another system. Until it is updated, these are downloaded unchecked.'
    : 'A teammate may have used lix. Until the lock is updated, what it lacks is downloaded unchecked.';
  return (
    <>
      <MismatchNotice project={project} />
      {disagreements.length > 0 && (
        <Callout tone="warning" message={describeDisagreements(disagreements, mostTold)} hint={hint}>
          {update}
        </Callout>
      )}
    </>
  );
}
