import type { PinChange } from '../pins/changes';
import { edgeId, type Graph, type GraphEdge, type GraphNode, libraryId } from './model';

export type ComparedNode = GraphNode & { change?: PinChange['kind']; previous?: PinChange['from'] };
export type ComparedEdge = GraphEdge & { change?: 'added' | 'removed' };

/** Two graphs laid over each other. What only the older one has stays as a ghost. */
export interface ComparedGraph {
  nodes: ComparedNode[];
  edges: ComparedEdge[];
}

export function overlay(before: Graph, after: Graph, changes: readonly PinChange[]): ComparedGraph {
  const changeOf = new Map(changes.map((change) => [libraryId(change.name), change]));
  const [oldNodes, newNodes] = [before, after].map(({ nodes }) => new Set(nodes.map(({ id }) => id)));
  const [oldEdges, newEdges] = [before, after].map(({ edges }) => new Set(edges.map(edgeId)));
  const mark = (node: GraphNode): ComparedNode => {
    const change = changeOf.get(node.id);
    return {
      ...node,
      change: change?.kind ?? (node.kind === 'file' && !oldNodes?.has(node.id) ? 'added' : undefined),
      previous: change?.from,
    };
  };
  const ghost = (node: GraphNode): ComparedNode =>
    node.kind === 'file'
      ? { ...node, change: 'removed' }
      : { ...node, change: 'removed', isUnused: false, isInCycle: false, clash: undefined, state: undefined };
  return {
    nodes: [...after.nodes.map(mark), ...before.nodes.filter(({ id }) => !newNodes?.has(id)).map(ghost)],
    edges: [
      ...after.edges.map((edge): ComparedEdge => (oldEdges?.has(edgeId(edge)) ? edge : { ...edge, change: 'added' })),
      ...before.edges
        .filter((edge) => !newEdges?.has(edgeId(edge)))
        .map((edge): ComparedEdge => ({ ...edge, change: 'removed' })),
    ],
  };
}
