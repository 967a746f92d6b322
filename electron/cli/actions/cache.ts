import { basename } from 'node:path';
import type { CacheEntry } from '../../../shared/contract/cache';
import { toFailure } from '../../../shared/errors';
import { count, formatBytes } from '../../../shared/format';
import { deleteEntries, findEntries } from '../../engine/install/inventory/delete';
import { listCache } from '../../engine/install/inventory/inventory';
import { repairLibrary, verifyCache } from '../../engine/install/inventory/verify';
import { nearestProject } from '../../engine/project/scope';
import type { Invocation } from '../invocation';
import { print, printable, printFailure, printJson, printTable, remark } from '../output/terminal';

export interface CacheFlags {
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

export async function list(invocation: Invocation, { json }: CacheFlags): Promise<void> {
  const { entries } = await listingFor(invocation);
  printEntries(entries, json);
  remark(`${totalOf(entries)}, in ${invocation.context.layout.root}`);
}

async function deleteAndReport({ context }: Invocation, entries: CacheEntry[]): Promise<number> {
  const { deleted, failures } = await deleteEntries(context, entries);
  for (const failure of failures) printFailure(failure);
  remark(`Deleted ${totalOf(deleted)}.`);
  return failures.length > 0 ? 1 : 0;
}

export async function remove(invocation: Invocation, ids: string[]): Promise<number> {
  const { context } = invocation;
  return deleteAndReport(invocation, (await listCache(context, [], findEntries(context.layout, ids))).entries);
}

export async function prune(invocation: Invocation, { json, yes }: CacheFlags): Promise<number> {
  const { entries, unread } = await listingFor(invocation);
  const unused = entries.filter(({ isPrunable }) => isPrunable);
  const kept = entries.filter(({ keptBecause }) => keptBecause);
  printEntries(unused, json);
  if (kept.length > 0) {
    remark(`Kept: ${totalOf(kept)}. Delete any of them with \`haft cache delete NAME\`.`);
    for (const { id, bytes, keptBecause } of kept) remark(printable(`  ${id} (${formatBytes(bytes)}): ${keptBecause}`));
    for (const { message, hint } of unread) printFailure({ code: 'unread-project', message, hint }, 'warning');
  }
  if (unused.length > 0 && yes) return deleteAndReport(invocation, unused);
  remark(
    unused.length === 0
      ? 'There is nothing to prune.'
      : `Nothing was deleted. Run \`haft cache prune --yes\` to delete ${totalOf(unused)}.`,
  );
  return 0;
}

export async function verify({ context, job }: Invocation, { json, repair }: CacheFlags): Promise<number> {
  const result = await verifyCache(context, job.signal);
  const repaired: string[] = [];
  for (const { id, changed, missing } of result.damaged) {
    const lines = [
      ...changed.map((file) => `${id}: changed ${file}`),
      ...missing.map((file) => `${id}: missing ${file}`),
    ];
    if (!json) print(printable(lines.join('\n')));
    if (repair)
      await repairLibrary(context, id, job.signal).then(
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
  if (left > 0 && !repair) remark('Run `haft cache repair` to fetch them again. An edited copy is set aside.');
  return left > 0 ? 1 : 0;
}
