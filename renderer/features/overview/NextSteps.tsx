import { CloudDownload, FolderUp, Hexagon } from 'lucide-react';
import { useState } from 'react';
import { isActive } from '../../../shared/contract/tasks';
import { count, listSome } from '../../../shared/format';
import { call } from '../../app/engine';
import type { ProjectProps } from '../../app/feature';
import { showPage } from '../../app/navigation';
import { attempt } from '../../app/notices';
import { shortPath } from '../../app/settings';
import { shortcutLabel } from '../../app/shortcuts';
import { useCall } from '../../app/use-call';
import { openInCode, pathInProject } from '../../state/open-in-code';
import { describeMissing } from '../../state/project-summary';
import { openProject } from '../../state/projects';
import { ActionCard } from '../../ui/ActionCard';
import { Button } from '../../ui/Button';
import { Callout } from '../../ui/Callout';
import { startBuild, useBuildGuard } from '../build/public';
import { downloadAll, useTasksOf } from '../downloads/public';
import { DriftNotice, ImportCard, preview, useImportOffer } from '../libraries/public';
import { LockNotice } from '../lock/public';
import { setVersionsOpen } from '../toolchain/public';
import { BuildStep } from './BuildStep';

function InsideProject({ path }: { path: string }) {
  return (
    <ActionCard
      isHighlighted
      icon={FolderUp}
      title="This folder is part of a project"
      text={`Its Haxe version and libraries are those of \`${shortPath(path)}\`.`}
    >
      <Button kind="primary" onClick={() => openProject(path)}>
        Open that
      </Button>
    </ActionCard>
  );
}

function InnerProjects({ top, paths }: { top: string; paths: string[] }) {
  return (
    <section className="field">
      <h2>This folder holds {count(paths.length, 'project')}</h2>
      <ul className="box" aria-label="Projects in this folder">
        {paths.map((path) => (
          <li key={path} className="box-row">
            <span className="grow truncate">{pathInProject(top, path)}</span>
            <Button aria-label={`Open ${pathInProject(top, path)}`} onClick={() => openProject(path)}>
              Open
            </Button>
          </li>
        ))}
      </ul>
    </section>
  );
}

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

function Download({ project }: ProjectProps) {
  const disabledReason = useBuildGuard();
  const isDownloading = useTasksOf(project.path).some(isActive);
  return (
    <ActionCard
      isHighlighted
      icon={CloudDownload}
      title="Fetch what is missing"
      text={`This machine lacks ${describeMissing(project)}.`}
      shortcut={shortcutLabel('Mod+D')}
    >
      {!disabledReason && (
        <Button
          aria-label="Build the project"
          title="Downloads what it needs, and builds"
          onClick={() => startBuild(project.path)}
        >
          Build
        </Button>
      )}
      <Button
        kind="primary"
        isBusy={isDownloading}
        aria-label="Download what is missing"
        onClick={() => downloadAll(project.path)}
      >
        Download all
      </Button>
    </ActionCard>
  );
}

function PinLibraries({ project: { path, unpinned } }: ProjectProps) {
  const pin = () => preview(path, { kind: 'add', libraries: unpinned.map((source) => ({ source })) });
  return (
    <Callout
      message={`The build asks for ${listSome(unpinned)}, with no pin to say which version.`}
      hint="Pin the newest, or restore the pin from git."
    >
      <Button kind="primary" onClick={pin}>
        Pin…
      </Button>
    </Callout>
  );
}

const mostProblems = 4;

function BrokenPins({ project: { libraries } }: ProjectProps) {
  const broken = libraries.flatMap(({ name, problem }) => (problem ? { name, problem } : []));
  return (
    <>
      {broken.slice(0, mostProblems).map(({ name, problem }) => (
        <Callout key={name} {...problem}>
          <Button onClick={() => showPage('health')}>Repair…</Button>
        </Callout>
      ))}
      {broken.length > mostProblems && (
        <p className="muted">{count(broken.length - mostProblems, 'more pin')} cannot be used either.</p>
      )}
    </>
  );
}

/** The first thing that stands between the project and a build, or else the build. */
function NextStep({ project, offer }: ProjectProps & { offer?: string }) {
  const { path, state, problem, haxe, insideProject } = project;
  if (problem)
    return (
      <Callout {...problem} tone={state === 'broken' ? 'danger' : 'info'}>
        {state === 'broken' && <Button onClick={() => openInCode(path, '.haxerc')}>Edit it</Button>}
      </Callout>
    );
  if (haxe?.problem)
    return (
      <Callout {...haxe.problem}>
        <Button onClick={() => setVersionsOpen(true)}>Choose another…</Button>
      </Callout>
    );
  if (insideProject) return <InsideProject path={insideProject} />;
  if (offer) return <ImportCard project={project} text={offer} />;
  if (state === 'unconfigured') return <PinHaxe project={project} />;
  if (project.unpinned.length > 0) return <PinLibraries project={project} />;
  if (project.missing > 0) return <Download project={project} />;
  return project.libraries.some((library) => library.problem) ? null : <BuildStep project={project} />;
}

export function NextSteps({ project }: ProjectProps) {
  const { path } = project;
  const offer = useImportOffer(project);
  const isLoose = project.state === 'unconfigured' && !project.insideProject;
  const { value: inner = [] } = useCall('home.inner', isLoose ? { project: path } : undefined, project);
  if (isLoose && inner.length > 1) return <InnerProjects top={path} paths={inner} />;
  return (
    <div className="stack">
      {offer.failure && <Callout tone="warning" {...offer.failure} />}
      <NextStep project={project} offer={offer.text} />
      <BrokenPins project={project} />
      <DriftNotice project={project} />
      <LockNotice project={project} />
    </div>
  );
}
