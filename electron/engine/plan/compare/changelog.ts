import { basename, join } from 'node:path';
import { changelogBetween, isChangelogName } from '../../../../shared/changes/changelog';
import type { Changelog, LibraryChanges } from '../../../../shared/contract/inside';
import { failuresOf } from '../../../../shared/errors';
import { originOf } from '../../../../shared/pins/origin';
import { compareVersions } from '../../../../shared/versions';
import { sourceOrEmpty } from '../../project/haxe-sources';
import { withoutCredentials } from '../../sources/credentials';
import type { RepositorySource } from '../../sources/history';
import { withHistory } from '../../sources/history';
import { registryEntry, registryOf } from '../../sources/registry';
import type { Context } from '../../storage/context';
import { entriesOf } from '../../system/paths';
import { notesBetween } from '../updates/outdated';
import type { Side } from './sides';

const mostCommits = 300;

function changelogFileOf({ folder, root }: Side): { file: string; text: string } | undefined {
  const files = [...new Set([folder, root])].flatMap((parent) =>
    entriesOf(parent).flatMap((entry) =>
      entry.isFile() && isChangelogName(entry.name) ? join(parent, entry.name) : [],
    ),
  );
  const file = files.find((own) => /^change/i.test(basename(own))) ?? files[0];
  return file === undefined ? undefined : { file: basename(file), text: sourceOrEmpty(file) };
}

/** The commits that one side has and the other lacks, and whether it is `from` that has them. */
async function commitsBetween(context: Context, from: Side, to: Side, signal: AbortSignal) {
  const [older = '', newer = ''] = [from, to].map(({ source }) => originOf(source).commit);
  const source = withoutCredentials(context, to.source) as RepositorySource;
  return withHistory(context, source, signal, async (read) => {
    const log = (range: string) =>
      read('log', `--max-count=${mostCommits}`, '--format=%h %s', '--end-of-options', range, '--');
    const ahead = await log(`${older}..${newer}`);
    const titles = ahead.length > 0 ? ahead : await log(`${newer}..${older}`);
    return {
      entries: titles.map((title) => ({ title, text: '' })),
      isBackwards: ahead.length === 0 && titles.length > 0,
    };
  });
}

/** The newer side's changelog between two versions, or else the registry's notes, or the repository's commits. */
export async function changelogOf(
  context: Context,
  [from, to]: [Side, Side],
  signal: AbortSignal,
): Promise<Pick<LibraryChanges, 'changelog' | 'isBackwards'>> {
  const isBackwards = compareVersions(from.version, to.version) > 0;
  const [older, newer] = isBackwards ? [to, from] : [from, to];
  const { source } = newer;
  const found = changelogFileOf(newer);
  const unreleasedSince = source.kind === 'haxelib' ? undefined : (changelogFileOf(older)?.text ?? '');
  const isSame = from.root === to.root;
  const entries = found && !isSame ? changelogBetween(found.text, older.version, newer.version, unreleasedSince) : [];
  const isRepository =
    source.kind !== 'url' && source.kind !== 'haxelib' && originOf(older.source).id === originOf(source).id;
  if (entries.length > 0 || isSame || (source.kind !== 'haxelib' && !isRepository)) {
    const isMarkdown = /\.(md|markdown)$/i.test(found?.file ?? '');
    return { isBackwards, changelog: { source: 'file', file: found?.file, isMarkdown, entries } };
  }
  const changelog: Changelog = { source: isRepository ? 'commits' : 'registry', isMarkdown: false, entries: [] };
  try {
    if (source.kind !== 'haxelib') {
      const commits = await commitsBetween(context, from, to, signal);
      return { isBackwards: commits.isBackwards, changelog: { ...changelog, entries: commits.entries } };
    }
    const { versions } = await registryEntry(context, registryOf(context, source), source.name, signal);
    for (const { version, date, notes } of notesBetween(versions, older.version, newer.version))
      changelog.entries.push({ title: `${version} (${date})`, text: notes.trim() });
  } catch (error) {
    // The sources can be compared all the same.
    [changelog.problem] = failuresOf(error);
  }
  return { isBackwards, changelog };
}
