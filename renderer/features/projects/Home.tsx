import { FolderOpen, GitFork, Plus, ScanSearch, SearchX } from 'lucide-react';
import { useDeferredValue, useEffect, useState } from 'react';
import type { ProjectSummary } from '../../../shared/contract/home';
import type { Task } from '../../../shared/contract/tasks';
import { formatAge, formatAmount } from '../../../shared/format';
import { haxeVersionLabel } from '../../../shared/haxe-version';
import { on } from '../../app/engine';
import { shortPath } from '../../app/settings';
import { cancelJob, useJob } from '../../state/jobs';
import { openWithDialog, useProjects } from '../../state/projects';
import { Badge } from '../../ui/Badge';
import { BlankSlate, FailedSlate, Loading } from '../../ui/BlankSlate';
import { Button } from '../../ui/Button';
import { SearchField } from '../../ui/Field';
import { containsWords } from '../../ui/filter';
import { ProgressLine } from '../../ui/ProgressLine';
import { ProjectTable } from './ProjectTable';
import { listKnownProjects, scanWithDialog, startClone, startNewProject, useHome } from './store';
import { Welcome } from './Welcome';

const textOf = ({ path, kind, haxe, lacks, branch, lastBuild }: ProjectSummary) =>
  [
    shortPath(path),
    kind,
    haxe,
    haxe && haxeVersionLabel(haxe),
    lacks ?? 'ready',
    branch,
    lastBuild?.state,
    lastBuild?.file,
    lastBuild && formatAge(Date.now() - lastBuild.startedAt),
  ].join(' ');

function ScanBar({ scan: { detail, step } }: { scan: Task }) {
  return (
    <div className="view-bar scan-bar">
      <ProgressLine label="Progress of the scan" step={`Scanning ${shortPath(detail)}: ${step}`} />
      <Button onClick={() => cancelJob('scan')}>Cancel</Button>
    </div>
  );
}

/** Every known project, or the ways to get a first one. */
export function Home() {
  const { known, failure } = useHome();
  const scanning = useJob('scan');
  // Hundreds of new rows are drawn in steps, between which the window answers.
  const projects = useDeferredValue(known);
  const isScanning = scanning !== undefined;
  useEffect(() => {
    if (!isScanning || !useHome.getState().known) listKnownProjects();
    const stops = [
      useProjects.subscribe(listKnownProjects),
      on('project.closed', listKnownProjects),
      on('project.listed', listKnownProjects),
    ];
    return () => {
      for (const stop of stops) stop();
    };
  }, [isScanning]);
  const [query, setQuery] = useState('');
  if (failure)
    return <FailedSlate title="The projects could not be listed" failure={failure} onRetry={listKnownProjects} />;
  if (!projects) return <Loading />;
  if (known?.length === 0 && !scanning) return <Welcome />;
  const matches = projects.filter((project) => containsWords(textOf(project), query));
  return (
    <>
      <div className="view-bar home-bar">
        <h1>All projects</h1>
        <Badge>{formatAmount(matches.length)}</Badge>
        <span className="grow" />
        <SearchField label="Filter projects" value={query} onChange={setQuery} />
        <Button icon={ScanSearch} disabledReason={scanning && 'A scan is under way'} onClick={scanWithDialog}>
          Scan…
        </Button>
        <Button icon={FolderOpen} onClick={openWithDialog}>
          Open folder…
        </Button>
        <Button icon={GitFork} onClick={startClone}>
          Clone…
        </Button>
        <Button kind="primary" icon={Plus} onClick={startNewProject}>
          New project…
        </Button>
      </div>
      {scanning && <ScanBar scan={scanning} />}
      {matches.length > 0 && <ProjectTable projects={matches} />}
      {matches.length === 0 && projects.length > 0 && (
        <BlankSlate
          icon={SearchX}
          title="No project matches"
          text="The filter looks at the folder, kind, Haxe version, state, branch and last build."
        >
          <Button onClick={() => setQuery('')}>Clear the filter</Button>
        </BlankSlate>
      )}
    </>
  );
}
