import { Eye, Hammer, Play, Square } from 'lucide-react';
import { shortcutLabel } from '../../app/shortcuts';
import { setMode, useChoices, usePlan } from '../../state/build-plan';
import { useProjectGuard, useProjects } from '../../state/projects';
import { Cell } from '../../ui/Cell';
import { Segmented } from '../../ui/Field';
import { describeBuild } from './BuildResult';
import { FilePicker } from './FilePicker';
import { setWatching, startAction, startBuild, stopBuild, useActivity, useIsTrying } from './store';

export function useBuildGuard(): string | undefined {
  const hasNoFile = usePlan(({ failure }) => failure?.code === 'no-build-file');
  return useProjectGuard({ needsHaxe: true }) ?? (hasNoFile ? 'No build file' : undefined);
}

const modes = {
  default: <span title="Search upwards from the file on show, and run in the folder of what is found">Default</span>,
  project: <span title="Always the same configuration or file">Project</span>,
};

export function BuildToolbar() {
  const project = useProjects((state) => state.current) ?? '';
  const isTrying = useIsTrying(project);
  const { isWatching, program, preview, building: status } = useActivity(project);
  const { mode } = useChoices(project);
  const isReady = !useProjectGuard({ needsHaxe: true });
  const disabledReason = useBuildGuard();
  const stop = { icon: Square, value: 'Stop', onClick: () => stopBuild(project) };
  return (
    <div className="build-tools">
      {isReady && <Segmented label="Mode" value={mode} options={modes} onChange={(next) => setMode(project, next)} />}
      <FilePicker project={project} />
      {isTrying || status ? (
        <Cell
          {...stop}
          className="build-cell"
          aria-label="Stop"
          caption={status && !isTrying ? describeBuild(status) : 'Trying…'}
        />
      ) : (
        <Cell
          className="build-cell"
          aria-label="Build"
          icon={Hammer}
          value="Build"
          caption={shortcutLabel('Mod+B')}
          disabledReason={disabledReason}
          onClick={() => startBuild(project)}
        />
      )}
      {program || preview ? (
        <Cell
          {...stop}
          className="small-cell is-on"
          aria-label={`Stop the ${program ? 'program' : 'preview'}`}
          caption=""
        />
      ) : (
        <Cell
          className="small-cell"
          aria-label="Run"
          icon={Play}
          value="Run"
          caption=""
          title={`Compile, then run the output (${shortcutLabel('F5')})`}
          disabledReason={disabledReason}
          onClick={() => startAction(project, 'run')}
        />
      )}
      <Cell
        className={isWatching ? 'small-cell is-on' : 'small-cell'}
        aria-label="Watch"
        aria-pressed={isWatching}
        icon={Eye}
        value="Watch"
        caption=""
        title={`Compile after each change (${shortcutLabel('Mod+Shift+B')})`}
        disabledReason={isWatching ? undefined : disabledReason}
        onClick={() => setWatching(project, !isWatching)}
      />
    </div>
  );
}
