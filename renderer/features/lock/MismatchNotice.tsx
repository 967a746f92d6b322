import type { ProjectProps } from '../../app/feature';
import { showPage } from '../../app/navigation';
import { useCall } from '../../app/use-call';
import { Button } from '../../ui/Button';
import { Callout } from '../../ui/Callout';

/** Names the files that were edited in the cache, which a build under the lock refuses. */
export function MismatchNotice({ project }: ProjectProps) {
  const { value = [] } = useCall('lock.mismatches', { project: project.path }, project);
  return value.map(({ message }) => (
    <Callout
      key={message}
      message={message}
      hint="Builds refuse it. A repair downloads it again, or keeps the edit as a patch."
    >
      <Button onClick={() => showPage('health')}>Repair…</Button>
    </Callout>
  ));
}
