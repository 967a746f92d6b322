import { listWords } from '../../../../shared/format';
import { librariesOf, libraryId } from '../../../../shared/graph/model';
import { GraphWalker } from '../../../../shared/graph/walk';
import { buildFileEditor } from './build-file';
import type { Draft } from './draft';

export function planRemoval(draft: Draft, typed: readonly string[], { withOrphans = false, withLines = false }): void {
  const names = typed.map((name) => draft.require(name));
  const graph = draft.graph();
  const walker = new GraphWalker(graph);
  const removed = new Set(names.map(libraryId));
  const below = walker.reach(removed, 'down');
  const stillNeeded = walker.reach(
    graph.nodes.map(({ id }) => id).filter((id) => !below.has(id)),
    'down',
    removed,
  );
  const orphans = librariesOf(graph).filter(
    ({ id, state }) => below.has(id) && !removed.has(id) && !stillNeeded.has(id) && state !== 'unpinned',
  );
  draft.notes.orphans.push(...orphans.map(({ name }) => name));
  for (const name of withOrphans ? [...names, ...draft.notes.orphans] : names) draft.removePin(name);

  const usersOf = (name: string) => walker.neighbours(libraryId(name), 'up');
  const namedIn = [
    ...new Set(
      names.flatMap(usersOf).flatMap(({ kind, name }) => (kind === 'file' && name.endsWith('.hxml') ? name : [])),
    ),
  ];
  draft.notes.namedIn.push(...namedIn);
  const edited = withLines ? namedIn : [];
  for (const file of edited)
    buildFileEditor(draft, file)(
      'loses',
      names.filter((name) => usersOf(name).some((user) => user.name === file)),
    );

  for (const name of names) {
    const users = usersOf(name).filter((user) =>
      user.kind === 'file' ? !edited.includes(user.name) : draft.has(user.name),
    );
    const say = (kind: string, verb: string) => {
      const who = users.filter((user) => user.kind === kind).map((user) => user.name);
      if (who.length > 0)
        draft.notes.warnings.push(
          `${listWords(who)} still ${verb}${who.length === 1 ? 's' : ''} ${name}, and will not build without it.`,
        );
    };
    say('file', 'name');
    say('library', 'need');
  }
}
