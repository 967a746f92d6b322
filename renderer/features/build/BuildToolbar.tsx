import { Hammer, Square } from 'lucide-react';
import { Cell } from '../../ui/Cell';
import { useCurrentProject, useProjectGuard } from '../projects/store';
import { describeBuild } from './BuildResult';
import { isBuilding, startBuild, stopBuild, useBuild } from './store';

export function useBuildGuard(): string | undefined {
  const hasFile = useCurrentProject()?.buildFiles.length !== 0;
  return useProjectGuard({ needsHaxe: true }) ?? (hasFile ? undefined : 'No hxml file');
}

export function BuildToolbar() {
  const { path = '', buildFiles = [] } = useCurrentProject() ?? {};
  const status = useBuild(path);
  const disabledReason = useBuildGuard();
  if (status && isBuilding(status)) {
    return (
      <Cell
        aria-label="Stop"
        icon={Square}
        value="Stop"
        caption={describeBuild(status)}
        onClick={() => stopBuild(path)}
      />
    );
  }
  return (
    <Cell
      aria-label="Build"
      icon={Hammer}
      value="Build"
      caption={buildFiles[0] ?? ''}
      disabledReason={disabledReason}
      onClick={() => startBuild(path)}
    />
  );
}
