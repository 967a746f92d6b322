import { basename } from 'node:path';
import type { CacheEntry } from '../../../shared/contract/cache';
import { HaftError, toFailure } from '../../../shared/errors';
import { count, formatBytes, listWords } from '../../../shared/format';
import {
  clearCompileCache,
  compileCacheBytes,
  deleteFromCache,
  listCache,
  repairLibrary,
  verifyCache,
} from '../../engine/operations/cache';
import { nearestProject } from '../../engine/operations/context';
import type { Invocation } from '../invocation';
import { printTable } from '../output/table';
import { logBesideJson, print, printable, printFailure, printJson, remark } from '../output/terminal';
import type { CommandGroup } from './define';
import { action, jsonOption } from './define';

interface CacheFlags {
  json?: boolean;
  yes?: boolean;
  repair?: boolean;
}

const listingFor = ({ context, cwd }: Invocation) => listCache(context, [nearestProject(cwd) ?? []].flat());

const totalOf = (entries: CacheEntry[]) =>
  `${count(entries.length, 'entry', 'entries')}, ${formatBytes(entries.reduce((sum, { bytes }) => sum + bytes, 0))}`;

function printEntries(entries: CacheEntry[], json?: boolean): void {
  if (json) printJson(entries);
  else if (entries.length > 0) {
    printTable(
      ['Entry', 'Size', 'Used by'],
      entries.map(({ id, bytes, usedBy }) => [
        id,
        formatBytes(bytes),
        usedBy.map((folder) => basename(folder)).join(', ') || '-',
      ]),
    );
  }
}

async function list(invocation: Invocation, { json }: CacheFlags): Promise<void> {
  const { entries } = await listingFor(invocation);
  printEntries(entries, json);
  remark(`${totalOf(entries)}, in ${invocation.context.layout.root}`);
  const cppBytes = compileCacheBytes(invocation.context);
  if (cppBytes > 0) remark(`Compiled C++ takes ${formatBytes(cppBytes)} more. \`haft cache clear-cpp\` deletes it.`);
}

async function deleteAndReport({ context }: Invocation, ids: string[], onlyUnused?: boolean): Promise<number> {
  const { deleted, failures } = await deleteFromCache(context, { ids, onlyUnused });
  for (const failure of failures) printFailure(failure);
  remark(`Deleted ${totalOf(deleted)}.`);
  return failures.length > 0 ? 1 : 0;
}

async function prune(invocation: Invocation, { json, yes }: CacheFlags): Promise<number> {
  const { entries, unread } = await listingFor(invocation);
  const unused = entries.filter(({ isPrunable }) => isPrunable);
  const kept = entries.filter(({ keptBecause }) => keptBecause);
  printEntries(unused, json);
  if (kept.length > 0) {
    remark(`Kept: ${totalOf(kept)}. Delete any of them with \`haft cache delete NAME\`.`);
    for (const { id, bytes, keptBecause } of kept) remark(printable(`  ${id} (${formatBytes(bytes)}): ${keptBecause}`));
    for (const { message, hint } of unread) printFailure({ code: 'unread-project', message, hint }, 'warning');
  }
  if (unused.length > 0 && yes)
    return deleteAndReport(
      invocation,
      unused.map(({ id }) => id),
      true,
    );
  remark(
    unused.length === 0
      ? 'There is nothing to prune.'
      : `Nothing was deleted. Run \`haft cache prune --yes\` to delete ${totalOf(unused)}.`,
  );
  return 0;
}

async function verify({ context, job }: Invocation, { json, repair }: CacheFlags): Promise<number> {
  const result = await verifyCache(context, job.signal);
  const repaired: string[] = [];
  for (const { id, changed, missing } of result.damaged) {
    const lines = [
      ...changed.map((file) => `${id}: changed ${file}`),
      ...missing.map((file) => `${id}: missing ${file}`),
    ];
    if (!json) print(printable(lines.join('\n')));
    if (repair)
      await repairLibrary(context, id, { ...job, log: logBesideJson }).then(
        () => repaired.push(id),
        (error) => printFailure(toFailure(error)),
      );
  }
  const left = result.damaged.length - repaired.length;
  if (json) printJson({ ...result, repaired });
  const unrecorded = result.unrecorded > 0 ? ` ${result.unrecorded} that lix installed cannot be checked.` : '';
  remark(
    `Checked ${count(result.checked, 'library', 'libraries')}: ${result.damaged.length} damaged${repair ? `, ${repaired.length} repaired` : ''}.${unrecorded}`,
  );
  if (left > 0 && !repair)
    remark(
      'Run `haft cache repair` to fetch them again. An edited copy is set aside; `haft patch NAME`, in a project, keeps its edits as a patch.',
    );
  return left > 0 ? 1 : 0;
}

export const declare: CommandGroup = (program, host) => {
  const cache = program
    .command('cache')
    .description('list, prune and check the compilers and libraries on this machine');
  // Commander would hand an unknown word to `list`, as one argument too many.
  cache.hook('preSubcommand', ({ args: [word], commands }) => {
    const names = commands.map((known) => known.name());
    if (word && !word.startsWith('-') && !names.includes(word))
      throw new HaftError('usage', `\`haft cache\` has no ${word} command.`, `Use ${listWords(names, 'or')}.`);
  });
  const command = (name: string, description: string) =>
    cache
      .command(name, { isDefault: name === 'list' })
      .description(description)
      .addOption(jsonOption());
  command('list', 'list each entry with its size and the known projects that use it').action(action(host, list));
  cache
    .command('delete <entries...>')
    .description("delete entries, as `list` names them, or all of a library's")
    .action(action(host, (invocation, ids: string[]) => deleteAndReport(invocation, ids)));
  command('prune', 'list what no known project uses, and can be downloaded again')
    .option('--yes', 'delete it')
    .action(action(host, prune));
  command('verify', 'find libraries with a changed or missing file')
    .option('--repair', 'fetch them again')
    .action(action(host, verify));
  command('repair', 'verify, and fetch damaged libraries again').action(
    action(host, (invocation, flags: CacheFlags) => verify(invocation, { ...flags, repair: true })),
  );
  cache
    .command('clear-cpp')
    .description("empty hxcpp's compile cache")
    .action(action(host, ({ context, job }) => clearCompileCache(context, undefined, job)));
};
