import { listWords } from '../../../shared/format';
import { librariesOf, libraryId } from '../../../shared/graph/model';
import { GraphWalker } from '../../../shared/graph/walk';
import { nameKey } from '../../../shared/pins/pin';
import { formatOf } from '../formats';
import { compareStates } from '../graph/diff';
import { toolUsers } from '../graph/tools/users';
import type { Draft } from './draft';

export function planRemoval(draft: Draft, typed: readonly string[], { withOrphans = false, withLines = false }): void {
  const names = typed.map((name) => draft.require(name));
  const graph = draft.graph();
  const walker = new GraphWalker(graph);
  const removed = new Set(names.map(libraryId));
  const below = walker.reach(removed, 'down');
  const tools = [...toolUsers(draft.from).keys()].map(libraryId).filter((id) => below.has(id) && !removed.has(id));
  const stillNeeded = walker.reach(
    [...graph.nodes.map(({ id }) => id).filter((id) => !below.has(id)), ...tools],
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
      names
        .flatMap(usersOf)
        .flatMap(({ kind, name }) => (kind === 'file' && formatOf(name)?.withoutLibraries ? name : [])),
    ),
  ];
  draft.notes.namedIn.push(...namedIn);
  for (const file of withLines ? namedIn : [])
    draft.libraryEditor(file)(
      'loses',
      names.filter((name) => usersOf(name).some((user) => user.name === file)),
    );
}

/** Says which files and libraries would need a pin that is not there once a plan is applied. */
export function missingPinWarnings(draft: Draft): string[] {
  const { changes } = compareStates(draft.from, draft.state);
  const changed = new Set(changes.map(({ name }) => nameKey(name)));
  const isMissing = (name: string) => !draft.has(name);
  const needs = changes.flatMap(
    (change) => draft.pin(change.name)?.dependencies.map(({ name }) => ({ name, by: change.name })) ?? [],
  );
  const missing = new Set([...changes, ...needs].map(({ name }) => name).filter(isMissing));
  if (missing.size === 0) return [];
  const walker = new GraphWalker(draft.graph());
  const tools = toolUsers(draft.from);
  return [...missing].flatMap((name) => {
    const before = walker.neighbours(libraryId(name), 'up');
    const say = (verb: string, users: string[]) => {
      const who = [...new Set(users)];
      return who.length > 0
        ? `${listWords(who)} still ${verb}${who.length === 1 ? 's' : ''} ${name}, and will not build without it.`
        : [];
    };
    const namesOf = (kind: string) => before.flatMap((user) => (user.kind === kind ? user.name : []));
    return [
      say('name', [
        ...namesOf('file').filter((file) => !draft.changedPaths().includes(file)),
        ...(tools.get(nameKey(name)) ?? []),
      ]),
      say('need', [
        ...namesOf('library').filter((user) => !changed.has(nameKey(user))),
        ...needs.flatMap((need) => (nameKey(need.name) === nameKey(name) ? need.by : [])),
      ]),
    ].flat();
  });
}
