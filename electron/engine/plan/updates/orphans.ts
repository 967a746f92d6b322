import type { GraphNode } from '../../../../shared/graph/model';
import { edgeId, libraryId } from '../../../../shared/graph/model';
import { GraphWalker } from '../../../../shared/graph/walk';
import type { Pin } from '../../../../shared/pins/pin';
import { toolUsers } from '../../graph/tools/users';
import { pinNameOf } from '../../project/state';
import type { Draft } from '../draft';

/** The libraries that only a dependency which a draft's updates have dropped led to. */
export function orphansOfUpdates(draft: Draft, updated: readonly string[]): string[] {
  const needsOf = (pin: Pin | undefined) => pin?.dependencies.map(({ name }) => libraryId(name)) ?? [];
  const edgesOf = (from: string, ids: string[]) => ids.map((to) => ({ from: libraryId(from), to }));
  const changed = draft.changedPaths().flatMap((path) => pinNameOf(path) ?? []);
  const lost = updated.flatMap((name) => {
    const kept = needsOf(draft.pin(name));
    return edgesOf(
      name,
      needsOf(draft.from.pins.get(name)).filter((id) => !kept.includes(id)),
    );
  });
  if (lost.length === 0) return [];
  const { nodes, edges } = draft.graph();
  const lostIds = new Set(lost.map(edgeId));
  const gained = changed.flatMap((name) => edgesOf(name, needsOf(draft.pin(name))));
  const added = changed
    .map((name): GraphNode => ({ kind: 'file', id: libraryId(name), name }))
    .filter(({ id }) => !nodes.some((node) => node.id === id));
  const walker = new GraphWalker({
    nodes: [...nodes, ...added],
    edges: [...edges.filter((edge) => !lostIds.has(edgeId(edge))), ...gained],
  });
  const below = walker.reach(
    lost.map(({ to }) => to),
    'down',
  );
  const tools = [...toolUsers(draft.from).keys()].map(libraryId);
  const needed = walker.reach(
    [...[...nodes, ...added].map(({ id }) => id).filter((id) => !below.has(id)), ...tools],
    'down',
  );
  return nodes.flatMap(({ id, name }) => (below.has(id) && !needed.has(id) && draft.has(name) ? name : []));
}
