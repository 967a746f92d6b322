import { nameKey, pinFileName } from '../../../shared/pins/pin';
import { lockFile } from '../project/lock-file';
import type { Owner } from '../storage/records';
import { defineRecord } from '../storage/records';
import { isInside } from '../system/paths';
import type { FileEdit } from '../system/transaction';
import { contentsOf } from '../system/transaction';
import type { PreparedPlan } from './draft';

/** A plan that was applied. */
export interface Change {
  id: number;
  title: string;
  edits: FileEdit[];
}

interface History {
  /** Oldest first. */
  changes: Change[];
  /** The pin that each link replaced, in base64; `null` if there was none. */
  beforeLink: Record<string, string | null>;
}

const mostChanges = 10;

const history = defineRecord({
  name: 'history',
  of: 'project',
  format: 2,
  // Format 1 has only the last change.
  parse: ({ last, changes = last ? [{ id: 1, ...last }] : [], beforeLink = {} }) =>
    ({ changes, beforeLink }) as History,
});

export const readHistory = (project: Owner): History => history.read(project) ?? { changes: [], beforeLink: {} };

/** git's exclude file, which all the worktrees of a repository share. */
export const isSharedEdit = ({ layout }: Owner, { file, isPersonal }: FileEdit): boolean =>
  isPersonal === true && !isInside(layout.haftHome, file);

/** A change, by default the last, for as long as its files are as it left them. A lock that has moved on is no obstacle. */
export function undoableChange(project: Owner, id?: number): Change | undefined {
  const { changes } = readHistory(project);
  const change = changes.findLast((other) => id === undefined || other.id === id);
  // A lock that it has deleted knows nothing of the changes since.
  const isLockGone = change?.edits.some(({ file, after }) => file === lockFile(project.folder) && after === null);
  if (isLockGone && change !== changes.at(-1)) return undefined;
  const isKeptInStep = ({ file }: FileEdit) => file === lockFile(project.folder) && change?.edits.length !== 1;
  const holds = (edit: FileEdit) =>
    isKeptInStep(edit) || isSharedEdit(project, edit) || contentsOf(edit.file) === edit.after;
  return change?.edits.every(holds) ? change : undefined;
}

/** Gives the name by which the change can be undone. */
export function recordChange({ scope, plan, edits, from }: PreparedPlan): number {
  const { changes, beforeLink } = readHistory(scope);
  for (const { name, from: before, to } of plan.changes)
    if (to?.isLinked && !before?.isLinked)
      beforeLink[nameKey(name)] = from.bytes(pinFileName(name))?.toString('base64') ?? null;
  const id = (changes.at(-1)?.id ?? 0) + 1;
  history.write(scope, { changes: [...changes, { id, title: plan.title, edits }].slice(-mostChanges), beforeLink });
  return id;
}
