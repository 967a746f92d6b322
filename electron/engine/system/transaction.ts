import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { errorCode, HaftError } from '../../../shared/errors';
import { sweepDrafts, writeAtomically, writeDraft } from './atomic-write';
import { patiently, renamePatiently } from './files';
import { readJsonIfValid } from './json';
import { isAbandoned, ownedName } from './owner';
import { namesIn, realPath } from './paths';
import { decodeText } from './text';

/** One file's contents before and after, in base64. `null` means that it does not exist. */
export interface FileEdit {
  file: string;
  before: string | null;
  after: string | null;
  /** It is not one of the project's files, and may lie outside it. */
  isPersonal?: boolean;
}

export const textOf = (contents: string | null): string | undefined =>
  contents === null ? undefined : decodeText(Buffer.from(contents, 'base64'));

export function contentsOf(file: string): string | null {
  try {
    return patiently(() => readFileSync(file)).toString('base64');
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return null;
    throw error;
  }
}

const remove = (file: string) => patiently(() => rmSync(file, { force: true }));

/** Puts back each file that still holds what the transaction wrote. One that someone has changed since is theirs. */
function rollBack(edits: readonly (Omit<FileEdit, 'after'> & Partial<FileEdit>)[]): void {
  for (const { file, before, after } of edits) {
    sweepDrafts(realPath(file));
    const now = contentsOf(file);
    if (now === before || (after !== undefined && now !== after)) continue;
    if (before === null) remove(file);
    else writeAtomically(file, Buffer.from(before, 'base64'));
  }
}

export const staleEdit = (file: string): HaftError =>
  new HaftError(
    'stale-plan',
    `${file} has changed since this was planned.`,
    'Nothing was changed. Start again to see a fresh preview.',
  );

/**
 * Changes several files, all or none. If `confirm` throws, they are put back. A journal in `journals` lets
 * `recoverTransactions` put them back after a crash.
 */
export async function transact<Result>(
  journals: string,
  edits: readonly FileEdit[],
  platform: NodeJS.Platform,
  confirm: () => Promise<Result>,
): Promise<Result> {
  const stale = edits.find(({ file, before }) => contentsOf(file) !== before);
  if (stale) throw staleEdit(stale.file);
  const journal = join(journals, ownedName());
  writeAtomically(journal, JSON.stringify({ format: 1, edits }), { mode: 0o600 });
  const drafts = new Map<string, string>();
  try {
    // All that can fill the disk comes first; what follows only renames.
    for (const { file, after } of edits)
      if (after !== null)
        drafts.set(file, writeDraft(realPath(file), Buffer.from(after, 'base64'), { isExpendable: true }));
    for (const { file } of edits) {
      const draft = drafts.get(file);
      if (draft) await renamePatiently(draft, realPath(file), platform);
      else remove(file);
    }
    const result = await confirm();
    remove(journal);
    return result;
  } catch (error) {
    for (const draft of drafts.values()) remove(draft);
    rollBack(edits);
    remove(journal);
    throw error;
  }
}

/** Lets `work` write these files, and then puts them back as they were, even after a crash. */
export async function preserving<Result>(
  journals: string,
  files: readonly string[],
  work: () => Promise<Result>,
): Promise<Result> {
  const edits = files.map((file) => ({ file, before: contentsOf(file) }));
  const journal = join(journals, ownedName());
  writeAtomically(journal, JSON.stringify({ format: 1, edits }), { mode: 0o600, isExpendable: true });
  return work().finally(() => {
    rollBack(edits);
    remove(journal);
  });
}

/** Undoes what killed processes left half done. */
export function recoverTransactions(journals: string): void {
  for (const name of namesIn(journals).filter((entry) => isAbandoned(entry.slice(entry.lastIndexOf('.') + 1)))) {
    const journal = join(journals, name);
    try {
      // A name with a dot is a journal that was never finished, so nothing had been touched.
      if (!name.includes('.')) rollBack((readJsonIfValid(journal)?.edits ?? []) as FileEdit[]);
      remove(journal);
    } catch {
      // The project may be read-only or unmounted for now. The journal stays for the next run.
    }
  }
}
