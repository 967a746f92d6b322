import { CloudDownload, FileQuestion, Hammer, Hexagon } from 'lucide-react';
import { useState } from 'react';
import { count } from '../../../shared/format';
import { call } from '../../app/engine';
import type { ProjectProps } from '../../app/feature';
import { attempt } from '../../app/notices';
import { shortcutLabel } from '../../app/shortcuts';
import { ActionCard } from '../../ui/ActionCard';
import { Button } from '../../ui/Button';
import { Callout } from '../../ui/Callout';
import { useBuildGuard } from '../build/BuildToolbar';
import { isBuilding, startBuild, useBuild } from '../build/store';
import { downloadAll } from '../downloads/store';
import { ImportOffer } from '../libraries/ImportOffer';
import { refreshProject } from '../projects/store';
import { describeMissing } from '../projects/summary';
import { setVersionsOpen } from '../toolchain/store';

function PinHaxe({ project }: ProjectProps) {
  const [isBusy, setBusy] = useState(false);
  const create = async () => {
    setBusy(true);
    await attempt(call('projects.init', { project: project.path }));
    setBusy(false);
  };
  return (
    <ActionCard
      isHighlighted
      icon={Hexagon}
      title="Give this folder a Haxe version"
      text="It has no `.haxerc`, the small file that pins one compiler for everyone who works here."
    >
      <Button onClick={() => setVersionsOpen(true)}>Choose…</Button>
      <Button kind="primary" isBusy={isBusy} onClick={create}>
        Create .haxerc
      </Button>
    </ActionCard>
  );
}

function Compile({ project }: ProjectProps) {
  const disabledReason = useBuildGuard();
  const isBusy = isBuilding(useBuild(project.path));
  const isNext = project.missing === 0 && !project.haxe?.problem;
  if (disabledReason && !isBusy) {
    return (
      <ActionCard
        icon={FileQuestion}
        title="There is nothing to compile yet"
        text="Add a `build.hxml`, or a Lime or Flow project file. Haft notices it by itself."
      >
        <Button onClick={() => refreshProject(project.path)}>Look again</Button>
      </ActionCard>
    );
  }
  const text = isNext ? 'Everything that it needs is on this machine.' : 'What it needs is downloaded first.';
  return (
    <ActionCard
      isHighlighted={isNext}
      icon={Hammer}
      title="Compile the project"
      text={text}
      shortcut={shortcutLabel('Mod+B')}
    >
      <Button kind={isNext ? 'primary' : undefined} isBusy={isBusy} onClick={() => startBuild(project.path)}>
        Compile
      </Button>
    </ActionCard>
  );
}

const mostProblems = 4;

/** What stands between the project and a build, the most pressing first. */
export function NextSteps({ project }: ProjectProps) {
  const pinProblems = project.libraries.flatMap(({ name, problem }) => (problem ? { name, problem } : []));
  return (
    <div className="stack">
      {project.problem && <Callout {...project.problem} />}
      {project.haxe?.problem && (
        <Callout {...project.haxe.problem}>
          <Button onClick={() => setVersionsOpen(true)}>Choose another…</Button>
        </Callout>
      )}
      {project.state !== 'broken' && <ImportOffer project={project} />}
      {project.state === 'unconfigured' && <PinHaxe project={project} />}
      {project.missing > 0 && (
        <ActionCard
          isHighlighted
          icon={CloudDownload}
          title="Fetch what is missing"
          text={`This machine lacks ${describeMissing(project)}.`}
          shortcut={shortcutLabel('Mod+D')}
        >
          <Button kind="primary" onClick={() => downloadAll(project.path)}>
            Download
          </Button>
        </ActionCard>
      )}
      {project.state === 'ready' && <Compile project={project} />}
      {pinProblems.slice(0, mostProblems).map(({ name, problem }) => (
        <Callout key={name} {...problem} />
      ))}
      {pinProblems.length > mostProblems && (
        <p className="muted">{count(pinProblems.length - mostProblems, 'more pin')} cannot be used either.</p>
      )}
    </div>
  );
}
