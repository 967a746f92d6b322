import { relative } from 'node:path';
import { HaftError } from '../../../../shared/errors';
import { listWords } from '../../../../shared/format';
import { lockName } from '../../../../shared/lock';
import { pinFolderName } from '../../../../shared/pins/pin';
import { buildKindOf, completionFileOf } from '../../formats/kinds';
import { haxercName } from '../../project/haxerc';
import { tryGit } from '../../system/git';
import { excludeEdit, trackedFiles } from '../../system/git-exclude';
import { repositoryRoot } from '../../system/git-folder';
import type { Host } from '../../system/host';
import { withForwardSlashes } from '../../system/paths';
import type { Draft } from '../draft';

const heading = '# Kept out of git by `haft import --private`';

/** A `!` line in a .gitignore outranks the exclude file. */
async function letBackIn(host: Host, cwd: string, paths: string[]): Promise<string[]> {
  const args = ['check-ignore', '--stdin', '-z', '--verbose', '--no-index'];
  const { stdout } = await tryGit(host, args, { cwd, input: paths.join('\0'), isOffline: true });
  return [...stdout.toString().matchAll(/[^\0]*\0[^\0]*\0([^\0]*)\0([^\0]*)\0/g)].flatMap(([, pattern, path = '']) =>
    pattern?.startsWith('!') ? path : [],
  );
}

/** Adds Haft's files to the repository's own exclude file, which is never committed. `buildFiles` are from the root. */
export async function planPrivacy(host: Host, draft: Draft, buildFiles: readonly string[]): Promise<void> {
  const { folder } = draft.scope;
  if (!repositoryRoot(folder))
    return void draft.notes.warnings.push(`${folder} is in no git repository, so there is nothing to keep private.`);

  const shown = (file: string) => withForwardSlashes(relative(folder, file));
  const completions = buildFiles.filter((file) => (buildKindOf(file) ?? 'hxml') !== 'hxml').map(completionFileOf);
  const own = [haxercName, `${pinFolderName}/`, lockName, ...completions];
  const tracked = new Set(await trackedFiles(host, folder, own));
  const changed = draft.changedFiles().map(shown);
  const touched = changed.filter((path) => tracked.has(path));
  if (touched.length > 0)
    throw new HaftError(
      'tracked-file',
      `git tracks ${listWords(touched)}, which this import would change.`,
      'Import without `--private`, or restore the files from git.',
    );
  // Where the team commits pins, hiding the whole folder would hide the next one that should be committed.
  const hasSharedPins = [...tracked].some((path) => path.startsWith(`${pinFolderName}/`));
  const untrackedPins = [...draft.pins.names().map((name) => shown(draft.pins.fileOf(name))), ...changed];
  const hidden = [
    ...new Set(own.flatMap((path) => (path.endsWith('/') && hasSharedPins ? untrackedPins : path))),
  ].filter((path) => !tracked.has(path));

  const { file, contents } = await excludeEdit(host, folder, heading, hidden);
  if (contents) draft.setPersonalFile(file, contents, "keeps Haft's files out of git");
  const visible = await letBackIn(host, folder, hidden);
  if (visible.length > 0)
    draft.notes.warnings.push(
      `git will show ${listWords(visible)} all the same, because of a \`!\` line in a .gitignore.`,
    );
}
