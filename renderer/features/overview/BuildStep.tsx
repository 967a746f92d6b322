import { CircleX, FileQuestion, Hammer } from 'lucide-react';
import type { ProjectProps } from '../../app/feature';
import { shortcutLabel } from '../../app/shortcuts';
import { usePlan } from '../../state/build-plan';
import { refreshProject } from '../../state/projects';
import { ActionCard } from '../../ui/ActionCard';
import { Button } from '../../ui/Button';
import { isBuilding, showResult, startBuild, useBuildGuard, useResult } from '../build/public';

/** The next step of a project that has all that it needs. */
export function BuildStep({ project: { path } }: ProjectProps) {
  const disabledReason = useBuildGuard();
  const failure = usePlan((state) => state.failure);
  const build = useResult(path);
  if (failure && !isBuilding(build)) {
    const isBare = failure.code === 'no-build-file' && disabledReason && !failure.message.includes('documentation');
    const text = isBare
      ? 'Add a `build.hxml`, or a Lime or Flow project file. Haft notices it by itself.'
      : `${failure.message} ${failure.hint}`;
    return (
      <ActionCard icon={FileQuestion} title="There is nothing to build yet" text={text}>
        <Button onClick={() => refreshProject(path)}>Look again</Button>
      </ActionCard>
    );
  }
  if (build?.state === 'failed')
    return (
      <ActionCard
        isHighlighted
        icon={CircleX}
        title={build.isRunFailure ? 'The program failed' : 'The last build failed'}
        text={`\`${build.file}\` has problems. Each leads to its place in the code.`}
      >
        <Button kind="primary" onClick={() => showResult(build)}>
          See why
        </Button>
      </ActionCard>
    );
  return (
    <ActionCard
      isHighlighted
      icon={Hammer}
      title="Build the project"
      text="Everything that it needs is on this machine."
      shortcut={shortcutLabel('Mod+B')}
    >
      <Button kind="primary" isBusy={isBuilding(build)} aria-label="Build the project" onClick={() => startBuild(path)}>
        Build
      </Button>
    </ActionCard>
  );
}
