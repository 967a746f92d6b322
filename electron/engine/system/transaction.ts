import { chmodSync, mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { errorCode, HaftError } from '../../../shared/errors';
import { patiently, renamePatiently, withPath, writeAtomically } from './files';
import { readOwnRecord } from './json';
import { isAbandoned, ownedName } from './owner';
import { isFile, namesIn } from './paths';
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
const draftOf = (file: string) => join(dirname(file), `.${basename(file)}.haft-draft`);

function writeDraft(file: string, contents: string): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    remove(draftOf(file));
    const mode = statSync(file, { throwIfNoEntry: false })?.mode;
    writeFileSync(draftOf(file), Buffer.from(contents, 'base64'), { flag: 'wx', mode });
    // The umask may have taken bits away.
    if (mode !== undefined && statSync(draftOf(file)).mode !== mode) chmodSync(draftOf(file), mode);
  } catch (error) {
    throw withPath(error, file);
  }
}

/** Puts back each file that still holds what the transaction wrote. One that someone has changed since is theirs. */
function rollBack(edits: readonly FileEdit[]): void {
  for (const { file, before, after } of edits) {
    if (isFile(draftOf(file))) remove(draftOf(file));
    if (contentsOf(file) !== after) continue;
    if (before === null) remove(file);
    else {
      writeDraft(file, before);
      patiently(() => renameSync(draftOf(file), file));
    }
  }
}

/**
 * Changes several files, all or none. If `confirm` throws, they are put back. A journal in `journals` lets
 * `recoverTransactions` put them back after a crash.
 */
export async function transact(
  journals: string,
  edits: readonly FileEdit[],
  platform: NodeJS.Platform,
  confirm: () => Promise<void>,
): Promise<void> {
  const stale = edits.find(({ file, before }) => contentsOf(file) !== before);
  if (stale)
    throw new HaftError(
      'stale-plan',
      `${stale.file} has changed since this was planned.`,
      'Nothing was changed. Start again to see a fresh preview.',
    );
  const journal = join(journals, ownedName());
  await writeAtomically(journal, JSON.stringify({ format: 1, edits }), platform, 0o600);
  try {
    // All that can fill the disk comes first; what follows only renames.
    for (const { file, after } of edits) if (after !== null) writeDraft(file, after);
    for (const { file, after } of edits) {
      if (after === null) remove(file);
      else await renamePatiently(draftOf(file), file, platform);
    }
    await confirm();
  } catch (error) {
    rollBack(edits);
    remove(journal);
    throw error;
  }
  remove(journal);
}

/** Undoes what killed processes left half done. */
export function recoverTransactions(journals: string): void {
  for (const name of namesIn(journals).filter((entry) => isAbandoned(entry.slice(entry.lastIndexOf('.') + 1)))) {
    const journal = join(journals, name);
    try {
      // A name with a dot is a journal that was never finished, so nothing had been touched.
      if (!name.includes('.'))
        rollBack(readOwnRecord<{ edits: FileEdit[] }>(journal, Number.POSITIVE_INFINITY)?.edits ?? []);
      remove(journal);
    } catch {
      // The project may be read-only or unmounted for now. The journal stays for the next run.
    }
  }
}
