import { ArrowUp, FlaskConical, Import, Link, Package, Plus, RefreshCw, Undo2 } from 'lucide-react';
import { useMemo, useState } from 'react';
import { count } from '../../../shared/format';
import { type LibraryNode, librariesOf } from '../../../shared/graph/model';
import { GraphWalker } from '../../../shared/graph/walk';
import type { ProjectProps } from '../../app/feature';
import { useCall } from '../../app/use-call';
import { useProjectGuard } from '../../state/projects';
import { useGraph } from '../../state/use-graph';
import { BlankSlate, FailedSlate, Loading } from '../../ui/BlankSlate';
import { Button, IconButton } from '../../ui/Button';
import { SearchField } from '../../ui/Field';
import { containsWords } from '../../ui/filter';
import { useBuildGuard } from '../build/public';
import { LockNotice } from '../lock/public';
import { NeedsHaxe } from '../toolchain/public';
import { DriftNotice, ImportSlate } from './ImportOffer';
import { LibraryDetails } from './LibraryDetails';
import { LibraryTable } from './LibraryTable';
import { checkForUpdates, linkFolder, openDialog, preview, tryUpdates, useLibraries } from './store';
import { allowedOf } from './UpdateBadges';

export default function LibrariesView({ project }: ProjectProps) {
  const { path } = project;
  const { value: graph, failure, reload } = useGraph(project);
  const lastChange = useCall('plan.last', { project: path }, project).value;
  const { outdated, checking } = useLibraries();
  const [filter, setFilter] = useState('');
  const [selected, select] = useState<string>();
  const disabledReason = useProjectGuard({ needsHaxe: true });
  const whyNoBuild = useBuildGuard();
  const walker = useMemo(() => graph && new GraphWalker(graph), [graph]);
  if (failure) return <FailedSlate title="The libraries could not be read" failure={failure} onRetry={reload} />;
  if (!graph || !walker) return <Loading />;

  const all = librariesOf(graph);
  const shown = all.filter(({ name, origin, state }) => containsWords(`${name} ${origin?.label} ${state}`, filter));
  const updates = new Map(outdated[path]?.filter(({ newest }) => newest).map((update) => [update.name, update]));
  // A check goes stale once its pin has moved.
  const updateOf = ({ name, version, origin }: LibraryNode) =>
    [version, origin?.commit?.slice(0, 7)].includes(updates.get(name)?.current ?? '') ? updates.get(name) : undefined;
  const updatable = all
    .flatMap((node) => updateOf(node) ?? [])
    .filter(allowedOf)
    .map(({ name }) => name);
  const node = selected === undefined ? undefined : walker.node(selected);
  const add = () => openDialog({ kind: 'add', project: path });

  return (
    <>
      <div className="view-bar library-bar">
        <Button kind="primary" icon={Plus} disabledReason={disabledReason} onClick={add}>
          Add library…
        </Button>
        {updatable.length > 0 ? (
          <Button icon={ArrowUp} onClick={() => preview(path, { kind: 'update', names: updatable })}>
            Update {count(updatable.length, 'library', 'libraries')}…
          </Button>
        ) : (
          <Button
            icon={RefreshCw}
            isBusy={checking === path}
            disabledReason={all.length === 0 && 'There are no libraries yet'}
            onClick={() => checkForUpdates(path)}
          >
            Check for updates
          </Button>
        )}
        <Button
          icon={FlaskConical}
          title="Keep only the updates with which the project still builds"
          disabledReason={all.length === 0 ? 'There are no libraries yet' : whyNoBuild}
          onClick={() => tryUpdates(path)}
        >
          Try updates
        </Button>
        <Button icon={Link} disabledReason={disabledReason} onClick={() => linkFolder(path)}>
          Link folder…
        </Button>
        <Button icon={Import} onClick={() => preview(path, { kind: 'import' })}>
          Import…
        </Button>
        <IconButton
          icon={Undo2}
          label="Undo the last change"
          title={`Undo: ${lastChange}`}
          disabledReason={!lastChange && 'There is no change to undo'}
          onClick={() => preview(path, { kind: 'undo' })}
        />
        <span className="grow" />
        <SearchField label="Filter" value={filter} onChange={setFilter} />
      </div>
      <div className="library-notices">
        <DriftNotice project={project} />
        <LockNotice project={project} />
      </div>
      <div className="split">
        {all.length === 0 && (
          <ImportSlate project={project}>
            <BlankSlate
              icon={Package}
              title="No libraries yet"
              text="Add one from the registry, GitHub, GitLab or any git address. Its exact version is pinned for the whole team."
            >
              <NeedsHaxe>
                <Button onClick={add}>Find a library…</Button>
              </NeedsHaxe>
            </BlankSlate>
          </ImportSlate>
        )}
        {all.length > 0 && shown.length === 0 && (
          <BlankSlate title="No library matches" text="The filter looks at names, sources and states.">
            <Button onClick={() => setFilter('')}>Clear the filter</Button>
          </BlankSlate>
        )}
        {shown.length > 0 && (
          <LibraryTable
            project={path}
            libraries={shown}
            walker={walker}
            selected={selected}
            updateOf={updateOf}
            onSelect={select}
          />
        )}
        {node && <LibraryDetails project={path} node={node} walker={walker} onSelect={select} />}
      </div>
    </>
  );
}
