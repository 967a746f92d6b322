import { join } from 'node:path';
import { orElse } from '../../../shared/errors';
import { formatSource, type Source } from '../../../shared/pins/source';
import { driverOf } from '../sources';
import { escapeForFolder } from '../sources/driver';
import type { Context } from '../storage/context';
import { writeAtomically } from '../system/atomic-write';
import { isFile } from '../system/paths';
import { readText } from '../system/text';
import { cacheFolder } from './cache-folder';
import { fitFolderName } from './folder-name';
import { installLibrary, intoFor, lockedSource } from './install-library';
import { isCached } from './origin';

/** What to call a download before its manifest has been read. */
export function downloadTitle(source: Source): string {
  if (source.kind === 'haxelib') return `${source.name} ${source.version}`;
  if (source.kind === 'url') return source.url.split(/[?#]/)[0]?.split('/').at(-1) ?? '';
  return driverOf(source).fallbackName(source);
}

/** Makes a source exact and puts it in the cache, unless it is there already. A download is held to the lock of `project`. */
export async function obtainLibrary(
  context: Context,
  wanted: Source,
  signal: AbortSignal,
  project?: string,
): Promise<{ source: Source; into: string; root: string }> {
  const { layout, host } = context;
  const source = await driverOf(wanted).pin(context, wanted, signal);
  // lix's own note of which folder an address went to, since only its manifest can tell.
  const note = join(layout.cache, '.cache', 'libNames', fitFolderName(escapeForFolder(formatSource(source))));
  let into = source.kind === 'haxelib' ? intoFor(source) : isFile(note) ? readText(note) : undefined;
  if (!into || !isCached(layout, into, source)) {
    const isHaxelib = source.kind === 'haxelib';
    const title = downloadTitle(source);
    const expected = lockedSource(host.env, project, source);
    into = await installLibrary(context, { source, into: isHaxelib ? into : undefined, expected, title, signal });
    if (!isHaxelib) orElse(() => writeAtomically(note, `${into}`), undefined);
  }
  return { source, into, root: cacheFolder(layout, into) };
}
