import type { Graph, GraphEdge, GraphNode } from './model';

type Direction = 'down' | 'up';

/** A graph's neighbours, looked up in constant time. Nothing here recurses, so no chain is too long. */
export class GraphWalker<Node extends GraphNode = GraphNode> {
  private readonly byId: Map<string, Node>;
  private readonly links = { down: new Map<string, string[]>(), up: new Map<string, string[]>() };

  constructor({ nodes, edges }: { nodes: readonly Node[]; edges: readonly GraphEdge[] }) {
    this.byId = new Map(nodes.map((node) => [node.id, node]));
    for (const { id } of nodes) for (const links of Object.values(this.links)) links.set(id, []);
    for (const { from, to } of edges) {
      this.links.down.get(from)?.push(to);
      this.links.up.get(to)?.push(from);
    }
  }

  node(id: string): Node | undefined {
    return this.byId.get(id);
  }

  neighbours(id: string, direction: Direction): Node[] {
    return (this.links[direction].get(id) ?? []).flatMap((other) => this.byId.get(other) ?? []);
  }

  /** How a library comes to be in the project. */
  roleOf(id: string): 'direct' | 'indirect' | 'unused' {
    const node = this.node(id);
    if (node?.kind === 'library' && node.isUnused) return 'unused';
    return this.neighbours(id, 'up').some(({ kind }) => kind === 'file') ? 'direct' : 'indirect';
  }

  /** The starts, and all that they lead to without passing through `avoid`. */
  reach(starts: Iterable<string>, direction: Direction, avoid?: ReadonlySet<string>): Set<string> {
    const reached = new Set(starts);
    for (const id of reached)
      for (const next of this.links[direction].get(id) ?? []) if (!avoid?.has(next)) reached.add(next);
    return reached;
  }

  /** Why a node is here: the shortest chain to it from each build file, or from each pin that nothing needs. */
  chainsTo(id: string): Node[][] {
    const towards = new Map<string, string | undefined>([[id, undefined]]);
    for (const current of towards.keys()) {
      for (const parent of this.links.up.get(current) ?? []) if (!towards.has(parent)) towards.set(parent, current);
    }
    const isStart = (start: string) =>
      start !== id && (this.node(start)?.kind === 'file' || this.links.up.get(start)?.length === 0);
    return [...towards.keys()].filter(isStart).map((start) => {
      const chain: Node[] = [];
      for (let step: string | undefined = start; step !== undefined; step = towards.get(step))
        chain.push(this.byId.get(step) as Node);
      return chain;
    });
  }

  /** Gives each node the id of its strongly connected component, by Kosaraju's two passes. */
  components(): Map<string, string> {
    const finished: string[] = [];
    const seen = new Set<string>();
    const stack = [...this.byId.keys()].map((id) => ({ id, isLeaving: false }));
    for (let step = stack.pop(); step; step = stack.pop()) {
      if (step.isLeaving) finished.push(step.id);
      else if (!seen.has(step.id)) {
        seen.add(step.id);
        stack.push({ id: step.id, isLeaving: true });
        for (const id of this.links.down.get(step.id) ?? []) stack.push({ id, isLeaving: false });
      }
    }
    const components = new Map<string, string>();
    const assigned = new Set<string>();
    for (const root of finished.reverse()) {
      for (const id of assigned.has(root) ? [] : this.reach([root], 'up', assigned)) {
        assigned.add(id);
        components.set(id, root);
      }
    }
    return components;
  }
}

/** The part of a graph that one node leads to. */
export function narrowTo<Whole extends Graph>(graph: Whole, id: string): Whole {
  const kept = new GraphWalker(graph).reach([id], 'down');
  return {
    ...graph,
    nodes: graph.nodes.filter((node) => kept.has(node.id)),
    edges: graph.edges.filter(({ from }) => kept.has(from)),
  };
}
