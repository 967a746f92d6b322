import { basename } from 'node:path';
import { type CacheEntry, pruneWarning } from '../../../shared/contract/cache';
import { toFailure } from '../../../shared/errors';
import { count, formatBytes } from '../../../shared/format';
import { deleteEntry, findEntries } from '../../engine/libraries/cache/delete';
import { listCache } from '../../engine/libraries/cache/inventory';
import { repairLibrary, verifyCache } from '../../engine/libraries/cache/verify';
import { nearestProject } from '../../engine/project/scope/scope';
import type { Invocation } from '../invocation';
import { print, printable, printFailure, printJson, printTable, remark } from '../output/terminal';

export interface CacheFlags {
  json?: boolean;
  yes?: boolean;
  repair?: boolean;
}

const entriesFor = ({ context, cwd }: Invocation) => listCache(context, [nearestProject(cwd) ?? []].flat());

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
  const entries = await entriesFor(invocation);
  printEntries(entries, json);
  remark(`${totalOf(entries)}, in ${invocation.context.layout.root}`);
}

export async function remove(invocation: Invocation, ids: string[]): Promise<void> {
  const entries = findEntries(await entriesFor(invocation), ids);
  for (const entry of new Set(entries)) await deleteEntry(invocation.context, entry);
  remark(`Deleted ${totalOf(entries)}.`);
}

export async function prune(invocation: Invocation, { json, yes }: CacheFlags): Promise<void> {
  const unused = (await entriesFor(invocation)).filter(({ isPrunable }) => isPrunable);
  printEntries(unused, json);
  if (unused.length === 0) return remark('Nothing is unused.');
  printFailure({ code: 'shared-cache', message: pruneWarning }, 'warning');
  if (!yes) return remark(`Nothing was deleted. Run \`haft cache prune --yes\` to delete ${totalOf(unused)}.`);
  for (const entry of unused) await deleteEntry(invocation.context, entry);
  remark(`Deleted ${totalOf(unused)}.`);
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
  if (left > 0 && !repair) remark('Run `haft cache repair` to fetch them again.');
  return left > 0 ? 1 : 0;
}
