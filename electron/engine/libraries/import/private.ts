import { relative, resolve } from 'node:path';
import { HaftError } from '../../../../shared/errors';
import { listWords } from '../../../../shared/format';
import { lockName } from '../../../../shared/lock';
import { pinFolderName } from '../../../../shared/pins/pin';
import { haxercName } from '../../project/scope/haxerc';
import { buildKindOf, completionFileOf } from '../../reader/kinds';
import { git, gitFailure, tryGit } from '../../system/git';
import type { Host } from '../../system/host';
import { withForwardSlashes } from '../../system/paths';
import { contentsOf } from '../../system/transaction';
import type { Draft } from '../plan/draft';

const heading = '# Kept out of git by `haft import --private`';

const literalPattern = (path: string) => `/${path.replace(/[\\*?[\]]| $/g, '\\$&')}`;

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
  const options = { cwd: folder, isOffline: true };
  const asking = ['rev-parse', '--git-path', 'info/exclude', '--show-prefix'];
  const answer = await tryGit(host, asking, options);
  if (answer.stderr.includes('not a git repository'))
    return void draft.notes.warnings.push(`${folder} is in no git repository, so there is nothing to keep private.`);
  if (answer.status !== 0) throw gitFailure(asking, answer, `Run \`git status\` in ${folder} to see more.`);
  const [excludePath = '', prefix = ''] = answer.stdout.toString().split('\n');

  const shown = (file: string) => withForwardSlashes(relative(folder, file));
  const completions = buildFiles.filter((file) => (buildKindOf(file) ?? 'hxml') !== 'hxml').map(completionFileOf);
  const own = [haxercName, `${pinFolderName}/`, lockName, ...completions];
  const listing = await git(host, ['ls-files', '-z', '--', ...own.map((path) => `:(literal)${path}`)], options);
  const tracked = new Set(listing.split('\0').filter(Boolean));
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

  const file = resolve(folder, excludePath);
  const before = Buffer.from(contentsOf(file) ?? '', 'base64');
  const lines = before.toString().split(/\r?\n/);
  const added = [heading, ...hidden.map((path) => literalPattern(prefix + path))].filter(
    (line) => !lines.includes(line),
  );
  const text = `${lines.at(-1) ? '\n' : ''}${added.join('\n')}\n`;
  if (added.length > 0)
    draft.setPersonalFile(file, Buffer.concat([before, Buffer.from(text)]), "keeps Haft's files out of git");
  const visible = await letBackIn(host, folder, hidden);
  if (visible.length > 0)
    draft.notes.warnings.push(
      `git will show ${listWords(visible)} all the same, because of a \`!\` line in a .gitignore.`,
    );
}
