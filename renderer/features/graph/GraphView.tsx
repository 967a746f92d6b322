import { librariesOf } from '../../../shared/graph/model';
import './graph.css';
import { ReactFlowProvider } from '@xyflow/react';
import { ArrowRight, Funnel, History, Network } from 'lucide-react';
import { useEffect, useMemo } from 'react';
import type { ComparedGraph, ComparedNode } from '../../../shared/graph/compare';
import { GraphWalker, narrowTo } from '../../../shared/graph/walk';
import type { ProjectProps } from '../../app/feature';
import { setPanelAside } from '../../app/navigation';
import { useCall } from '../../app/use-call';
import { useGraph, useProjectRevision } from '../../state/use-graph';
import { BlankSlate, FailedSlate, Loading } from '../../ui/BlankSlate';
import { Button } from '../../ui/Button';
import { SearchField, Segmented } from '../../ui/Field';
import { containsWords } from '../../ui/filter';
import { ImportSlate, LibraryDetails, openDialog } from '../libraries/public';
import { NeedsHaxe } from '../toolchain/public';
import { Canvas } from './Canvas';
import { ChangesPanel } from './ChangesPanel';
import { HistoryPanel } from './HistoryPanel';
import { RefPicker } from './RefPicker';
import { comparisonOf, selectNode, showMode, useGraphView } from './store';

const modes = { graph: 'Graph', changes: 'Changes', history: 'History' } as const;

interface GraphBarProps {
  project: string;
  files: ComparedNode[];
  root: string;
  matches?: string[];
}

function GraphBar({ project, files, root, matches }: GraphBarProps) {
  const { mode, from, to, query, selected } = useGraphView();
  const selectNextMatch = () => matches && selectNode(matches[(matches.indexOf(selected ?? '') + 1) % matches.length]);
  return (
    <div className="view-bar">
      <Segmented label="What the graph shows" value={mode} options={modes} onChange={showMode} />
      {mode === 'changes' && (
        <div className="row ref-pair">
          <RefPicker
            project={project}
            label="Compare from"
            value={from}
            onChange={(ref = 'HEAD') => useGraphView.setState({ from: ref })}
          />
          <ArrowRight className="muted" />
          <RefPicker
            project={project}
            label="Compare to"
            value={to}
            allowsWorkingTree
            onChange={(ref) => useGraphView.setState({ to: ref })}
          />
        </div>
      )}
      <span className="grow" />
      {matches && <span className="muted small match-count">{matches.length} found</span>}
      {files.length > 1 && (
        <select
          className="input graph-root"
          aria-label="Narrow to one file"
          value={root}
          onChange={({ target }) => useGraphView.setState({ root: target.value })}
        >
          <option value="">All files</option>
          {files.map(({ id, name }) => (
            <option key={id} value={id}>
              {name}
            </option>
          ))}
        </select>
      )}
      <SearchField
        label="Find a library"
        value={query}
        onChange={(typed) => useGraphView.setState({ query: typed })}
        onKeyDown={({ key }) => key === 'Enter' && selectNextMatch()}
      />
    </div>
  );
}

const mostFilesAtFirst = 12;

/** The file to narrow to. A crowd of build files would swamp the libraries, so it starts with the one that leads to most. */
function rootOf(
  graph: ComparedGraph | undefined,
  files: ComparedNode[],
  { root, mode, query }: { root?: string; mode: string; query: string },
): string {
  if (root !== undefined) return files.some(({ id }) => id === root) ? root : '';
  if (!graph || mode !== 'graph' || files.length <= mostFilesAtFirst) return '';
  const walker = new GraphWalker(graph);
  const librariesBelow = (id: string) =>
    [...walker.reach([id], 'down')].filter((other) => walker.node(other)?.kind === 'library').length;
  const widest = files.map(({ id }) => ({ id, size: librariesBelow(id) })).sort((a, b) => b.size - a.size)[0]?.id ?? '';
  // A search looks at the whole project.
  const shown = walker.reach([widest], 'down');
  return query.trim() && librariesOf(graph).some(({ id, name }) => !shown.has(id) && containsWords(name, query))
    ? ''
    : widest;
}

export default function GraphView({ project }: ProjectProps) {
  // A graph needs the height.
  useEffect(setPanelAside, []);
  const state = useGraphView();
  const { mode, query, selected } = state;
  const { path } = project;
  const comparison = comparisonOf(state);
  const working = useGraph(project);
  const diff = useCall('graph.diff', comparison && { project: path, ...comparison }, useProjectRevision(project));
  // Where git cannot answer, the working tree's graph still shows.
  const whole: ComparedGraph | undefined = (comparison && diff.value?.graph) || working.value;
  const files = whole?.nodes.filter(({ kind }) => kind === 'file') ?? [];
  const root = rootOf(whole, files, state);
  const graph = useMemo(() => (whole && root ? narrowTo(whole, root) : whole), [whole, root]);
  const walker = useMemo(() => graph && new GraphWalker(graph), [graph]);
  // The details tell of the whole project, whichever part of it is drawn.
  const wholeWalker = useMemo(() => whole && new GraphWalker(whole), [whole]);
  const matches = useMemo(
    () =>
      query.trim()
        ? new Set(graph?.nodes.filter(({ name }) => containsWords(name, query)).map(({ id }) => id))
        : undefined,
    [graph, query],
  );
  if (working.failure) {
    return <FailedSlate title="The graph could not be read" failure={working.failure} onRetry={working.reload} />;
  }
  if (!whole || !graph || !walker || !wholeWalker) return <Loading />;

  const node = wholeWalker.node(selected ?? '');
  // While comparing, a changed library has its row in the list, so the list stays.
  const showsDetails = node && (mode === 'graph' || node.kind === 'file' || !node.change);
  return (
    <>
      <GraphBar project={path} files={files} root={root} matches={matches && [...matches]} />
      <div className="split">
        {whole.nodes.some(({ kind }) => kind === 'library') ? (
          <ReactFlowProvider>
            <Canvas graph={graph} walker={walker} matches={matches} fileName={`${project.name}-libraries.svg`} />
          </ReactFlowProvider>
        ) : (
          <ImportSlate project={project}>
            <BlankSlate
              icon={Network}
              title="No libraries to draw"
              text="Once the project has libraries, this shows which needs which, and what has changed since the last commit."
            >
              <NeedsHaxe>
                <Button onClick={() => openDialog({ kind: 'add', project: path })}>Add a library…</Button>
              </NeedsHaxe>
            </BlankSlate>
          </ImportSlate>
        )}
        {showsDetails && (
          <LibraryDetails
            project={path}
            node={node}
            walker={wholeWalker}
            isHistoric={comparison?.to !== undefined}
            onSelect={selectNode}
          >
            {node.kind === 'library' ? (
              <Button icon={History} onClick={() => showMode('history', { historyOf: node.name })}>
                History
              </Button>
            ) : (
              <Button icon={Funnel} onClick={() => useGraphView.setState({ root: root === node.id ? '' : node.id })}>
                {root === node.id ? 'Show all files' : 'Show only this'}
              </Button>
            )}
          </LibraryDetails>
        )}
        {!showsDetails && mode === 'changes' && <ChangesPanel project={path} diff={diff} />}
        {!showsDetails && mode === 'history' && <HistoryPanel project={project} diff={diff} />}
      </div>
    </>
  );
}
