import type { UnsavedFile } from '../../../shared/contract/code';
import type { Owner } from '../storage/records';
import { defineRecord } from '../storage/records';
import { hashOf } from '../system/fnv';
import { fromRoot } from '../system/shown-path';

/** Unsaved text, kept so that closing the window or a crash loses none. */
const drafts = defineRecord<'project', UnsavedFile>({ name: 'drafts', of: 'project', format: 1 });

export const draftsOf = (project: Owner): UnsavedFile[] =>
  drafts.keys(project).flatMap((key) => drafts.read(project, key) ?? []);

export function keepDraft(project: Owner, file: string, draft: UnsavedFile | undefined): void {
  const key = hashOf(fromRoot(project.folder, file));
  if (draft) drafts.write(project, draft, key);
  else drafts.remove(project, key);
}
