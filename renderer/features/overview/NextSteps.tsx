import { CloudDownload, FileQuestion, FolderUp, Hammer, Hexagon } from 'lucide-react';
import { useState } from 'react';
import { isActive } from '../../../shared/contract/tasks';
import { count, listWords } from '../../../shared/format';
import { call } from '../../app/engine';
import type { ProjectProps } from '../../app/feature';
import { attempt } from '../../app/notices';
import { shortPath } from '../../app/settings';
import { shortcutLabel } from '../../app/shortcuts';
import { useCall } from '../../app/use-call';
import { usePlan } from '../../state/build-plan';
import { openInCode, pathInProject } from '../../state/open-in-code';
import { describeMissing } from '../../state/project-summary';
import { openProject, refreshProject } from '../../state/projects';
import { ActionCard } from '../../ui/ActionCard';
import { Button } from '../../ui/Button';
import { Callout } from '../../ui/Callout';
import { isBuilding, startBuild, useBuild, useBuildGuard } from '../build/public';
import { downloadAll, useTasksOf } from '../downloads/public';
import { DriftNotice, ImportCard, preview, useImportOffer } from '../libraries/public';
import { LockNotice } from '../lock/public';
import { setVersionsOpen } from '../toolchain/public';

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

function PinHaxe({ project, isNext }: ProjectProps & { isNext: boolean }) {
  const [isBusy, setBusy] = useState(false);
  const create = async () => {
    setBusy(true);
    await attempt(call('projects.init', { project: project.path }));
    setBusy(false);
  };
  return (
    <ActionCard
      isHighlighted={isNext}
      icon={Hexagon}
      title="Give this folder a Haxe version"
      text="It has no `.haxerc`, the small file that pins one compiler for everyone who works here."
    >
      <Button onClick={() => setVersionsOpen(true)}>Choose…</Button>
      <Button kind={isNext ? 'primary' : undefined} isBusy={isBusy} onClick={create}>
        Create .haxerc
      </Button>
    </ActionCard>
  );
}

function Build({ project }: ProjectProps) {
  const disabledReason = useBuildGuard();
  const failure = usePlan((state) => state.failure);
  const isBusy = isBuilding(useBuild(project.path));
  const isNext = project.missing === 0 && !project.haxe?.problem;
  if (disabledReason && !isBusy) {
    return (
      <ActionCard
        icon={FileQuestion}
        title="There is nothing to build yet"
        text={
          failure?.code === 'other-framework'
            ? `${failure.message} ${failure.hint}`
            : 'Add a `build.hxml`, or a Lime or Flow project file. Haft notices it by itself.'
        }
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
      title="Build the project"
      text={text}
      shortcut={shortcutLabel('Mod+B')}
    >
      <Button
        kind={isNext ? 'primary' : undefined}
        isBusy={isBusy}
        aria-label="Build the project"
        onClick={() => startBuild(project.path)}
      >
        Build
      </Button>
    </ActionCard>
  );
}

const mostProblems = 4;

/** What stands between the project and a build, the most pressing first. */
export function NextSteps({ project }: ProjectProps) {
  const pinProblems = project.libraries.flatMap(({ name, problem }) => (problem ? { name, problem } : []));
  const { path, unpinned, insideProject } = project;
  const offer = useImportOffer(project);
  const isDownloading = useTasksOf(path).some(isActive);
  const isLoose = project.state === 'unconfigured' && !insideProject;
  const { value: inner = [] } = useCall('home.inner', isLoose ? { project: path } : undefined, project);
  if (isLoose && inner.length > 1) return <InnerProjects top={path} paths={inner} />;
  return (
    <div className="stack">
      {project.problem && (
        <Callout {...project.problem} tone={project.state === 'broken' ? 'danger' : 'info'}>
          {project.state === 'broken' && <Button onClick={() => openInCode(path, '.haxerc')}>Edit it</Button>}
        </Callout>
      )}
      {project.haxe?.problem && (
        <Callout {...project.haxe.problem}>
          <Button onClick={() => setVersionsOpen(true)}>Choose another…</Button>
        </Callout>
      )}
      {insideProject && <InsideProject path={insideProject} />}
      <DriftNotice project={project} />
      <LockNotice project={project} />
      {offer.failure && <Callout tone="warning" {...offer.failure} />}
      {offer.text && !insideProject && <ImportCard project={project} text={offer.text} />}
      {project.state === 'unconfigured' && !project.problem && (
        <PinHaxe project={project} isNext={!offer.text && !insideProject} />
      )}
      {unpinned.length > 0 && project.libraries.length > 0 && (
        <Callout
          message={`The build asks for ${listWords(unpinned)}, with no pin to say which version.`}
          hint="Pin the newest, or restore the pin from git."
        >
          <Button onClick={() => preview(path, { kind: 'add', libraries: unpinned.map((source) => ({ source })) })}>
            Pin…
          </Button>
        </Callout>
      )}
      {project.missing > 0 && (
        <ActionCard
          isHighlighted
          icon={CloudDownload}
          title="Fetch what is missing"
          text={`This machine lacks ${describeMissing(project)}.`}
          shortcut={shortcutLabel('Mod+D')}
        >
          <Button
            kind="primary"
            isBusy={isDownloading}
            aria-label="Download what is missing"
            onClick={() => downloadAll(path)}
          >
            Download all
          </Button>
        </ActionCard>
      )}
      {project.state === 'ready' && project.unpinned.length === 0 && <Build project={project} />}
      {pinProblems.slice(0, mostProblems).map(({ name, problem }) => (
        <Callout key={name} {...problem} />
      ))}
      {pinProblems.length > mostProblems && (
        <p className="muted">{count(pinProblems.length - mostProblems, 'more pin')} cannot be used either.</p>
      )}
    </div>
  );
}
