import type { ComparedEdge, ComparedGraph, ComparedNode } from '../../../../shared/graph/compare';
import { librariesOf } from '../../../../shared/graph/model';
import { GraphWalker } from '../../../../shared/graph/walk';

/** The edges that a longer path implies. Those that a diff marks, and those of a cycle, always count. */
export function impliedEdges({ nodes, edges }: ComparedGraph): Set<ComparedEdge> {
  const current = edges.filter(({ change }) => change !== 'removed');
  const walker = new GraphWalker({ nodes, edges: current });
  const components = walker.components();
  const bits = new Map([...new Set(components.values())].map((root, index) => [root, 1n << BigInt(index)]));
  const rootOf = (id: string) => components.get(id) ?? id;
  // For each component, all that lies beyond it. They come with users first, so this goes backwards.
  const beyond = new Map<string, bigint>();
  const indirect = new Map<string, bigint>();
  for (const [id, root] of [...components].reverse()) {
    for (const next of walker.neighbours(id, 'down').map((node) => rootOf(node.id))) {
      if (next === root) continue;
      const further = beyond.get(next) ?? 0n;
      indirect.set(id, (indirect.get(id) ?? 0n) | further);
      beyond.set(root, (beyond.get(root) ?? 0n) | further | (bits.get(next) ?? 0n));
    }
  }
  return new Set(
    current.filter(({ from, to, change }) => !change && (indirect.get(from) ?? 0n) & (bits.get(rootOf(to)) ?? 0n)),
  );
}

/** Splits a graph into what is drawn in columns and the unused libraries, unless those are most of it. */
export function simplify(graph: ComparedGraph): { main: ComparedGraph; apart: ComparedNode[] } {
  const libraries = librariesOf(graph);
  const unused = libraries.filter(({ isUnused }) => isUnused);
  const apart = unused.length * 2 <= libraries.length ? unused : [];
  const ids = new Set(apart.map(({ id }) => id));
  const nodes = graph.nodes.filter(({ id }) => !ids.has(id));
  const edges = graph.edges.filter(({ from, to }) => !ids.has(from) && !ids.has(to));
  const implied = impliedEdges({ nodes, edges });
  return { main: { nodes, edges: edges.filter((edge) => !implied.has(edge)) }, apart };
}
