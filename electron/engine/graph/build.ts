import { relative } from 'node:path';
import { orElse } from '../../../shared/errors';
import {
  edgeId,
  fileId,
  type Graph,
  type GraphEdge,
  type GraphNode,
  type LibraryNode,
  librariesOf,
  libraryId,
  type Want,
} from '../../../shared/graph/model';
import { GraphWalker } from '../../../shared/graph/walk';
import { summarize } from '../../../shared/pins/changes';
import { pinFileName } from '../../../shared/pins/pin';
import { holdsSecret, maskSecrets } from '../../../shared/secrets';
import { isSemanticVersion } from '../../../shared/versions';
import type { Need, Reading } from '../formats/description';
import { hxmlFormat } from '../formats/hxml';
import { describeState } from '../formats/project-files';
import type { PinEntry } from '../project/pins';
import { type ProjectState, pinNameOf } from '../project/state';
import { isInside, withForwardSlashes } from '../system/paths';

const blank = { kind: 'library', isUnused: false, isInCycle: false } as const;
/** A missing or circular include is the build's to report, and says nothing against the file's own lines. */
const includeFaults = new Set(['hxml-missing', 'hxml-cycle', 'include-missing']);

type Wanted = Pick<Need, 'name' | 'version'>;

function readPin(state: ProjectState, { name, pin, problem }: PinEntry): { node: LibraryNode; needs: Wanted[] } {
  const node: LibraryNode = { ...blank, id: libraryId(name), name };
  if (pin) return { node: { ...node, ...summarize(pin), holdsToken: holdsSecret(pin.text) }, needs: pin.dependencies };
  const text = orElse(() => maskSecrets(state.text(pinFileName(name)) ?? ''), undefined);
  return { node: { ...node, text, state: 'broken', problem }, needs: [] };
}

/** Marks the libraries for which someone names another version than the pinned one. */
export function markClashes(graph: Graph): void {
  const walker = new GraphWalker(graph);
  const wants = new Map<string, Want[]>();
  for (const { from, to, wants: version } of graph.edges) {
    if (!version || !isSemanticVersion(version)) continue;
    if (!wants.has(to)) wants.set(to, []);
    wants.get(to)?.push({ by: walker.node(from)?.name ?? from, version });
  }
  for (const node of librariesOf(graph)) {
    node.clash =
      node.version && wants.get(node.id)?.some(({ version }) => version !== node.version)
        ? wants.get(node.id)
        : undefined;
  }
}

function markStructure(graph: Graph): Graph {
  const walker = new GraphWalker(graph);
  const used = walker.reach(
    graph.nodes.filter(({ kind }) => kind === 'file').map(({ id }) => id),
    'down',
  );
  const components = walker.components();
  for (const edge of graph.edges) edge.isInCycle = components.get(edge.from) === components.get(edge.to) || undefined;
  const inCycle = new Set(graph.edges.filter(({ isInCycle }) => isInCycle).map(({ from }) => from));
  for (const node of librariesOf(graph))
    Object.assign(node, { isUnused: !used.has(node.id), isInCycle: inCycle.has(node.id) });
  markClashes(graph);
  // A file that leads to no library is only noise, unless it is one of the project's main ones.
  const leading = walker.reach(
    librariesOf(graph).map(({ id }) => id),
    'up',
  );
  const isShown = ({ id, name, problem }: GraphNode) =>
    leading.has(id) || problem || (!name.includes('/') && hxmlFormat.matches(name, name) && !hxmlFormat.isPart?.(name));
  const nodes = graph.nodes.filter(isShown);
  const shown = new Set(nodes.map(({ id }) => id));
  return { nodes, edges: graph.edges.filter(({ from, to }) => shown.has(from) && shown.has(to)) };
}

/** Build files, pins, and the `-lib` lines between them. A file that cannot be read is marked, and hides nothing else. */
export function graphOf(state: ProjectState, reading: Reading): Graph {
  const pins = state.pins.all().map((entry) => readPin(state, entry));
  const nodes = new Map<string, GraphNode>(pins.map(({ node }) => [node.id, node]));
  const pinned = new Set(nodes.keys());
  const edges = new Map<string, GraphEdge>();
  const connect = (edge: GraphEdge) => (edge.wants || !edges.has(edgeId(edge))) && edges.set(edgeId(edge), edge);
  const need = (from: string, { name, version }: Wanted) => {
    const id = libraryId(name);
    if (!nodes.has(id)) nodes.set(id, { ...blank, id, name, state: 'unpinned' });
    connect({ from, to: id, wants: version && maskSecrets(version) });
  };
  const { folder } = reading.place;
  const fileNode = (file: string): GraphNode => {
    const name = withForwardSlashes(relative(folder, file));
    const id = pinNameOf(name) ? libraryId(pinNameOf(name) ?? '') : fileId(name);
    const node = nodes.get(id) ?? { kind: 'file', id, name };
    nodes.set(id, node);
    return node;
  };
  for (const { node, needs } of pins) for (const library of needs) need(node.id, library);
  for (const { file, includes, libraries, problems } of describeState(state, reading)) {
    fileNode(file);
    for (const { file: faulty, failure } of problems)
      if (!includeFaults.has(failure.code) && isInside(folder, faulty)) fileNode(faulty).problem ??= failure;
    for (const library of libraries) {
      const { name, by, via, isImplied, isOptional, local, condition } = library;
      // Without a pin these are no fault: the build may never ask for them, or finds them by itself.
      if (!pinned.has(libraryId(name)) && (isImplied || isOptional || local || (via && condition))) continue;
      if (!via || nodes.has(libraryId(via))) need(via ? libraryId(via) : fileNode(by).id, library);
    }
    for (const { from, to } of includes) connect({ from: fileNode(from).id, to: fileNode(to).id });
  }
  const sorted = [...nodes.values()].sort((a, b) => (a.id < b.id ? -1 : 1));
  return markStructure({ nodes: sorted, edges: [...edges.values()] });
}
