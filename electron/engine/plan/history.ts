import { join } from 'node:path';
import { isLinked, nameKey, parsePin } from '../../../shared/pins/pin';
import { pinNameOf } from '../formats/snapshot';
import { lockFile } from '../project/lock-file';
import type { Scope } from '../project/scope';
import { recordsOf } from '../storage/records';
import { readJsonIfValid } from '../system/json';
import { decodeText } from '../system/text';
import { contentsOf, type FileEdit } from '../system/transaction';
import type { PreparedPlan } from './draft';

/** What Haft remembers of a project's changes. */
export interface History {
  format: 1;
  last?: { title: string; edits: FileEdit[] };
  /** The pin that each link replaced, in base64; `null` if there was none. */
  beforeLink: Record<string, string | null>;
}

type Project = Pick<Scope, 'layout' | 'folder'>;

export const historyFile = ({ layout, folder }: Project): string => join(recordsOf({ layout, folder }), 'history.json');

export const readHistory = (project: Project): History => ({
  format: 1,
  beforeLink: {},
  ...readJsonIfValid(historyFile(project)),
});

/** The last change, for as long as its files are as it left them. A lock that has moved on is brought into step instead. */
export function undoableChange(project: Project): History['last'] {
  const { last } = readHistory(project);
  const holds = ({ file, after }: FileEdit) => file === lockFile(project.folder) || contentsOf(file) === after;
  return last?.edits.every(holds) ? last : undefined;
}

export function isLinkedText(name: string, contents: Buffer): boolean {
  try {
    return isLinked(parsePin(name, decodeText(contents)));
  } catch {
    return false;
  }
}

export function historyAfter({ scope, plan, edits }: PreparedPlan): History {
  const { beforeLink } = readHistory(scope);
  for (const { file, before, after } of edits) {
    const name = pinNameOf(file.slice(scope.folder.length + 1).replaceAll('\\', '/'));
    const isLink = (contents: string | null) =>
      name !== undefined && contents !== null && isLinkedText(name, Buffer.from(contents, 'base64'));
    if (name && isLink(after) && !isLink(before)) beforeLink[nameKey(name)] = before;
  }
  return { format: 1, last: { title: plan.title, edits }, beforeLink };
}
