import { resolve } from 'node:path';
import type { Command } from 'commander';
import { unifiedDiff } from '../../../shared/changes/line-diff';
import { changelogSourceWords, changelogText } from '../../../shared/changes/words';
import type { ChangedFile } from '../../../shared/contract/inside';
import { count, listWords } from '../../../shared/format';
import { projectFolder } from '../../engine/operations/context';
import { compareLibrary, locateInLibrary, showPatch } from '../../engine/operations/inside';
import { aboutInProject, describeSearch } from '../../engine/operations/libraries';
import type { Invocation } from '../invocation';
import { printTable } from '../output/table';
import type { Colour } from '../output/terminal';
import { paint, print, printable, printFailure, printJson, remark } from '../output/terminal';
import type { CommandGroup } from './define';
import { action, jsonOption } from './define';
import { markClashesOption } from './options';

interface Flags {
  json?: boolean;
  dryRun?: boolean;
}

// Comparing is what these commands are mostly asked for, and needs none of the code that builds.
const runChange: typeof import('../changes').runChange = async (...input) =>
  (await import('../changes')).runChange(...input);

const diffColours: Record<string, Colour> = { '+': 'green', '-': 'red', '@': 'cyan' };

/** A diff that is piped may be applied, so it keeps its very bytes. */
function printDiff(text: string): void {
  if (!process.stdout.isTTY) return void process.stdout.write(text);
  const painted = (line: string) => {
    const colour = /^(---|\+\+\+) /.test(line) ? 'bold' : diffColours[line.charAt(0)];
    return colour ? paint(colour, line, process.stdout) : line;
  };
  if (text) print(printable(text).trimEnd().split('\n').map(painted).join('\n'));
}

async function changes(
  { context, cwd, job }: Invocation,
  name: string,
  from: string | undefined,
  to: string | undefined,
  flags: Flags & { source?: boolean },
) {
  const { read, ...compared } = await compareLibrary(
    context,
    { folder: projectFolder(context.host, cwd), name, from, to },
    job,
  );
  const { changelog, files } = compared;
  const diffOf = (file: ChangedFile) => unifiedDiff(file.path, read(file));
  if (changelog.problem) printFailure(changelog.problem, 'warning');
  if (flags.json)
    return printJson({
      ...compared,
      files: flags.source ? files.map((file) => ({ ...file, diff: diffOf(file) })) : files,
    });
  if (compared.from === compared.to && files.length === 0)
    return remark(
      printable(
        `${name} ${compared.to} is ${to ? 'on both sides' : 'the newest'}. Name an older version to see what led to it.`,
      ),
    );
  print(paint('bold', printable(`${name} ${compared.from} → ${compared.to}`), process.stdout));
  if (compared.isBackwards) print('This goes back, so the changes below are lost.');
  print(
    printable(
      changelog.entries.length > 0
        ? `${changelogSourceWords(changelog)}:\n\n${changelogText(changelog)}\n`
        : 'It has no changelog for these versions.\n',
    ),
  );
  const used = files.filter(({ isUsed }) => isUsed);
  print(
    `${count(files.length, 'file differs', 'files differ')}${used.length > 0 ? `. This project uses ${used.length} of them:` : '.'}`,
  );
  if (used.length > 0) print(printable(used.map(({ kind, path }) => `  ${kind.padEnd(7)}  ${path}`).join('\n')));
  if (flags.source) printDiff(`\n${files.map(diffOf).join('')}`);
  else if (files.length > 0) remark('Add `--source` to see the diff.');
}

async function patch(
  invocation: Invocation,
  name: string,
  files: string[],
  flags: Flags & { diff?: boolean; markClashes?: boolean },
) {
  const { context, cwd, project, job } = invocation;
  if (!flags.diff) {
    const paths = files.map((file) => locateInLibrary(project(), resolve(cwd, file))?.path ?? file);
    return runChange(invocation, { kind: 'patch', name, files: paths, marksClashes: flags.markClashes }, flags);
  }
  const shown = await showPatch(context, { scope: project(), name }, job);
  const chosen = shown.files.filter(
    ({ file }) => files.length === 0 || files.some((typed) => `/${file}`.endsWith(`/${typed}`)),
  );
  const diffs = chosen.map(({ path, file, ...sides }) => ({ path, file, diff: unifiedDiff(path, sides) }));
  if (flags.json) printJson({ ...shown, files: diffs });
  else if (diffs.length === 0)
    remark(
      printable(`The patch of ${shown.name} has no edit${files.length > 0 ? ` in ${listWords(files)}` : ' yet'}.`),
    );
  else printDiff(diffs.map(({ diff }) => diff).join(''));
}

async function search({ context, job }: Invocation, words: string[], { json }: Flags) {
  const found = await describeSearch(context, words.join(' '), job.signal);
  if (json) return printJson(found);
  if (found.length === 0) return remark(printable(`No library matches ${words.join(' ')}. Try part of its name.`));
  const oneLine = (text = '') => text.replace(/\s+/g, ' ').replace(/^(.{79}).{2,}$/u, '$1…');
  printTable(
    ['Name', 'Newest', 'Description'],
    found.map(({ name, version = '', description }) => [name, version, oneLine(description)]),
  );
}

async function info({ context, cwd, job }: Invocation, name: string, { json }: Flags) {
  const entry = await aboutInProject(context, { folder: projectFolder(context.host, cwd), name }, job.signal);
  if (json) return printJson(entry);
  const facts = [entry.description, entry.license && `Licence: ${entry.license}`, entry.website];
  print(printable([entry.name, ...facts.filter(Boolean), ''].join('\n')));
  printTable(
    ['Version', 'Date', 'Notes'],
    entry.versions.map(({ version, date, notes }) => [
      version === entry.pinned ? `${version} (pinned)` : version,
      date,
      notes.trim().replace(/\s+/g, ' '),
    ]),
  );
}

const planning = (command: Command) =>
  command.option('--dry-run', 'print the plan and change nothing').addOption(jsonOption());

export const declare: CommandGroup = (program, host) => {
  const command = (usage: string, description: string) => program.command(usage).description(description);
  command('changes <name>', "show a library's changelog between two versions")
    .argument('[from]', 'a version, tag or commit; by default the pinned one')
    .argument('[to]', 'another; by default the newest')
    .option('--source', 'also print the diff of its files')
    .addOption(jsonOption())
    .action(action(host, changes));
  planning(command('hold <name> [range]', 'keep updates within a range, by default the pinned major version')).action(
    action(host, (invocation, name: string, range: string | undefined, flags: Flags) =>
      runChange(invocation, { kind: 'hold', name, range }, flags),
    ),
  );
  planning(command('unhold <name>', 'let updates take any version again')).action(
    action(host, (invocation, name: string, flags: Flags) => runChange(invocation, { kind: 'unhold', name }, flags)),
  );
  planning(
    command(
      'patch <name> [files...]',
      "copy a library's files to patches/NAME, where they win; without files, adopt the edits made to it",
    ),
  )
    .summary("mend a library's file, in a way that follows its updates")
    .option('--diff', 'print the patch as a diff to send upstream, and change nothing')
    .addOption(markClashesOption())
    .action(action(host, patch));
  planning(command('unpatch <name> [files...]', "delete a library's patch, or some of its files")).action(
    action(host, (invocation, name: string, files: string[], flags: Flags) =>
      runChange(invocation, { kind: 'unpatch', name, files }, flags),
    ),
  );
  command('search <words...>', 'find libraries in the registry').addOption(jsonOption()).action(action(host, search));
  command('info <name>', "show a library's versions and their notes")
    .addOption(jsonOption())
    .action(action(host, info));
};
