import type { ProjectProps } from '../../app/feature';
import { Callout } from '../../ui/Callout';
import { useBuild } from '../build/public';
import { CureButton } from '../libraries/public';
import './advice.css';

/** Why the last build failed, with the button that cures it. */
export function AdviceBar({ project }: ProjectProps) {
  const { advice } = useBuild(project.path) ?? {};
  if (!advice) return null;
  const { message, hint, cure } = advice;
  return (
    <section className="advice-bar" aria-label="Why it failed">
      <Callout tone="warning" message={message} hint={cure && !('choosesHashLink' in cure) ? undefined : hint}>
        {cure && <CureButton project={project.path} cure={cure} />}
      </Callout>
    </section>
  );
}
