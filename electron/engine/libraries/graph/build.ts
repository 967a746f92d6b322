import { posix } from 'node:path';
import { type Failure, toFailure } from '../../../../shared/errors';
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
} from '../../../../shared/graph/model';
import { GraphWalker } from '../../../../shared/graph/walk';
import { summarize } from '../../../../shared/pins/changes';
import { parsePin } from '../../../../shared/pins/pin';
import { holdsSecret, maskSecrets } from '../../../../shared/secrets';
import { isSemanticVersion } from '../../../../shared/versions';
import { haxercName } from '../../project/scope/haxerc';
import { type Need, type Needs, needsOf } from './needs';
import { pinNameOf, type Snapshot } from './snapshot';

const blank = { kind: 'library', isUnused: false, isInCycle: false } as const;
const noNeeds: Needs = { libraries: [], includes: [] };

function readPin(name: string, text: string | Failure): { node: LibraryNode; needs: Needs } {
  const node: LibraryNode = { ...blank, id: libraryId(name), name };
  if (typeof text !== 'string') return { node: { ...node, state: 'broken', problem: text }, needs: noNeeds };
  try {
    const pin = parsePin(name, text);
    return {
      node: { ...node, ...summarize(pin), holdsToken: holdsSecret(text) },
      needs: { libraries: pin.dependencies, includes: [] },
    };
  } catch (error) {
    return { node: { ...node, text: maskSecrets(text), state: 'broken', problem: toFailure(error) }, needs: noNeeds };
  }
}

function readBuildFile(path: string, text: string | Failure): { node: GraphNode; needs: Needs } {
  const node: GraphNode = { kind: 'file', id: fileId(path), name: path };
  try {
    return typeof text === 'string'
      ? { node, needs: needsOf(path, text) }
      : { node: { ...node, problem: text }, needs: noNeeds };
  } catch (error) {
    return { node: { ...node, problem: toFailure(error) }, needs: noNeeds };
  }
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
    leading.has(id) || problem || /^(?!extraParams\.)[^/]+\.hxml$/.test(name);
  const nodes = graph.nodes.filter(isShown);
  const shown = new Set(nodes.map(({ id }) => id));
  return { nodes, edges: graph.edges.filter(({ from, to }) => shown.has(from) && shown.has(to)) };
}

/** Build files, pins, and the `-lib` lines between them. A file that cannot be read is marked, and hides nothing else. */
export function graphOf(snapshot: Snapshot): Graph {
  const parts = [...snapshot]
    .filter(([path]) => path !== haxercName)
    .map(([path, text]) => {
      const name = pinNameOf(path);
      return name ? readPin(name, text) : readBuildFile(path, text);
    });
  const nodes = new Map<string, GraphNode>(parts.map(({ node }) => [node.id, node]));
  const edges = new Map<string, GraphEdge>();
  const connect = (edge: GraphEdge) => (edge.wants || !edges.has(edgeId(edge))) && edges.set(edgeId(edge), edge);
  const need = (from: string, { name, version }: Need) => {
    const id = libraryId(name);
    if (!nodes.has(id)) nodes.set(id, { ...blank, id, name, state: 'unpinned' });
    connect({ from, to: id, wants: version && maskSecrets(version) });
  };
  for (const { node, needs } of parts) {
    for (const library of needs.libraries) need(node.id, library);
    if (needs.tool && nodes.has(libraryId(needs.tool))) need(node.id, { name: needs.tool });
    for (const written of needs.includes) {
      const path = written.replaceAll('\\', '/');
      const to = [posix.normalize(path), posix.join(posix.dirname(node.name), path)]
        .map(fileId)
        .find((id) => nodes.has(id));
      if (to) connect({ from: node.id, to });
    }
  }
  const sorted = [...nodes.values()].sort((a, b) => (a.id < b.id ? -1 : 1));
  return markStructure({ nodes: sorted, edges: [...edges.values()] });
}
