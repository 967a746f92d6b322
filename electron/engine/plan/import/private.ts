import { join } from 'node:path';
import { HaftError } from '../../../../shared/errors';
import { listWords } from '../../../../shared/format';
import { splitLines } from '../../../../shared/hxml';
import { lockName } from '../../../../shared/lock';
import { pinFileName, pinFolderName } from '../../../../shared/pins/pin';
import { toolOf } from '../../formats';
import { completionFileOf } from '../../formats/tool-targets';
import { haxercName } from '../../project/haxerc';
import { git, tryGit } from '../../system/git';
import { excludeEdit, trackedFiles } from '../../system/git-exclude';
import { repositoryRoot } from '../../system/git-folder';
import type { Host } from '../../system/host';
import { isFile, isInside, namesIn, realPath } from '../../system/paths';
import { fromRoot } from '../../system/shown-path';
import { editableText, readEditable } from '../../system/text';
import type { FileEdit } from '../../system/transaction';
import { contentsOf, textOf } from '../../system/transaction';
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
export async function planPrivacy(draft: Draft, buildFiles: readonly string[]): Promise<void> {
  const { host } = draft.context;
  const { folder } = draft.scope;
  if (!repositoryRoot(folder))
    return void draft.notes.warnings.push(`${folder} is in no git repository, so there is nothing to keep private.`);

  const completions = buildFiles.filter(toolOf).map(completionFileOf);
  const own = [haxercName, `${pinFolderName}/`, lockName, ...completions];
  const tracked = new Set(await trackedFiles(host, folder, own));
  const changed = draft.changedPaths();
  const touched = changed.filter((path) => tracked.has(path));
  if (touched.length > 0)
    throw new HaftError(
      'tracked-file',
      `git tracks ${listWords(touched)}, which this import would change.`,
      'Import without `--private`, or restore the files from git.',
    );
  // Where the team commits pins, hiding the whole folder would hide the next one that should be committed.
  const hasSharedPins = [...tracked].some((path) => path.startsWith(`${pinFolderName}/`));
  const untrackedPins = [...draft.from.pins.names().map(pinFileName), ...changed];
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

/** Whether an earlier import has hidden this project's files. */
export async function isPrivate({ context: { host }, scope: { folder } }: Draft): Promise<boolean> {
  const isHidden = async (path: string) => !(await excludeEdit(host, folder, heading, [path])).contents;
  return repositoryRoot(folder) !== undefined && ((await isHidden(lockName)) || isHidden(haxercName));
}

/** Hides one more file, in a project whose import was private. */
export async function keepPrivate(draft: Draft, path: string): Promise<void> {
  if (!(await isPrivate(draft))) return;
  const { file, contents } = await excludeEdit(draft.context.host, draft.scope.folder, heading, [path]);
  if (contents) draft.setPersonalFile(file, contents, `keeps ${path} out of git`);
}

/** Takes back an edit of the exclude file. While its lines hide a file, here or in another worktree, only those of deleted pins go. */
export async function undoPrivacy(draft: Draft, { file, before, after }: FileEdit): Promise<void> {
  const { context, scope, state } = draft;
  const [old = [], written = []] = [before, after].map((contents) =>
    splitLines(textOf(contents) ?? '').filter(Boolean),
  );
  const listing = await git(context.host, ['worktree', 'list', '--porcelain'], { cwd: scope.folder, isOffline: true });
  const worktrees = [...listing.matchAll(/^worktree (.*)$/gm)].map(([, path = '']) => realPath(path));
  const isThere = (path: string) => {
    const own = isInside(realPath(scope.folder), path) && fromRoot(realPath(scope.folder), path);
    if (own && !/[\\/]$/.test(path)) return state.bytes(own) !== undefined;
    return own ? state.list(`${own}/`).length > 0 : isFile(path) || namesIn(path).length > 0;
  };
  const hidesFile = (line: string) =>
    line !== heading && worktrees.some((top) => isThere(join(top, line.replace(/\\(.)/g, '$1'))));
  const added = written.filter((line) => !old.includes(line));
  const dropped = added.some(hidesFile)
    ? added.filter((line) => line.includes(`/${pinFolderName}/`) && !hidesFile(line))
    : added;
  const note = 'is put back';
  if (contentsOf(file) === after && dropped === added)
    return draft.setPersonalFile(file, before === null ? null : Buffer.from(before, 'base64'), note);
  const { text, encode } = readEditable(file) ?? editableText();
  const kept = text.split(/(?<=\n)/).filter((line) => !dropped.includes(line.trimEnd()));
  const restored = old.filter((line) => !written.includes(line) && !splitLines(text).includes(line));
  draft.setPersonalFile(file, encode([...kept, ...restored.map((line) => `${line}\n`)].join('')), note);
}
