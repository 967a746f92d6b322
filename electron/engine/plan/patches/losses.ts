import { join } from 'node:path';
import { commandLine } from '../../../../shared/command-line';
import { listSome } from '../../../../shared/format';
import type { PinChange } from '../../../../shared/pins/changes';
import { originOf } from '../../../../shared/pins/origin';
import { parseSource } from '../../../../shared/pins/source';
import { copyOf } from '../../cache/artifact';
import { ensure } from '../../cache/ensure';
import type { Base } from '../../graph/pins/patches';
import { baseOfPin, isSameBase } from '../../graph/pins/patches';
import { isFile } from '../../system/paths';
import { fromRoot } from '../../system/shown-path';
import { readBytes } from '../../system/text';
import type { Draft } from '../draft';
import { isSameText } from './merge';
import { artifactOfBase, editsInCache } from './original';

/** The project's modules that hide a library's, and whose originals differ between two versions. */
async function shadowWarnings(draft: Draft, name: string, older: Base, newer: Base): Promise<string[]> {
  const { context, scope, job } = draft;
  const copies = [older, newer].map((base) => copyOf(context.layout, artifactOfBase(context, name, base))?.root);
  const fileIn = (root: string, { classPath }: Base, path: string) => join(root, classPath, path);
  const [oldRoot, newRoot] = copies;
  if (!newRoot) return [];
  const shadows = draft
    .ownModules()
    .filter(({ path }) => isFile(fileIn(newRoot, newer, path)) || (oldRoot && isFile(fileIn(oldRoot, older, path))));
  if (shadows.length === 0) return [];
  const root = oldRoot ?? (await ensure(context, artifactOfBase(context, name, older), { signal: job.signal })).root;
  return shadows.flatMap(({ path, file }) => {
    const [before, after] = [readBytes(fileIn(root, older, path)), readBytes(fileIn(newRoot, newer, path))];
    if (isSameText(before, after)) return [];
    const what = !after ? 'removes' : before ? 'changes' : 'adds';
    return `${fromRoot(scope.folder, file)} shadows a file that ${name} ${newer.version} ${what}. ${commandLine('haft changes', name, ...[older, newer].map(refOfBase), '--source')} shows how.`;
  });
}

function refOfBase({ source, version }: Base): string {
  return originOf(parseSource(source)).commit?.slice(0, 7) ?? version;
}

/** Names the mending by hand that a plan's new versions would lose or leave stale. */
export async function lostEditWarnings(draft: Draft, changes: readonly PinChange[]): Promise<string[]> {
  const warnings: string[] = [];
  for (const { name } of changes.filter(({ from, to }) => from?.origin && to?.origin)) {
    const [older, newer] = [draft.from.pins.get(name), draft.pin(name)].map(
      (pin) => pin && baseOfPin(draft.scope, pin),
    );
    if (!older || !newer || isSameBase(older, newer)) continue;
    const edited = await editsInCache(draft.context.layout, older);
    if (edited.length > 0)
      warnings.push(
        `${name} ${older.version} was edited in the cache (${listSome(edited)}), and ${newer.version} lacks that. To carry it over, first make it a patch with ${commandLine('haft patch', name)}.`,
      );
    // The old version may be gone from its source, which must not stop the move away from it.
    warnings.push(...(await shadowWarnings(draft, name, older, newer).catch(() => [])));
    draft.job.signal.throwIfAborted();
  }
  return warnings;
}
