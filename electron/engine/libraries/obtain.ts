import { join } from 'node:path';
import { formatSource, type Source } from '../../../shared/pins/source';
import type { Context } from '../project/context';
import { writeAtomically } from '../system/files';
import { isFile, isFolder } from '../system/paths';
import { readText } from '../system/text';
import { cacheFolder } from './cache-folder';
import { installLibrary, intoFor } from './install';
import { driverOf } from './sources';
import { escapeForFolder } from './sources/driver';

/** Makes a source exact and puts it in the cache, unless it is there already. */
export async function obtainLibrary(
  context: Context,
  wanted: Source,
  signal: AbortSignal,
): Promise<{ source: Source; into: string; root: string }> {
  const { layout, host } = context;
  const driver = driverOf(wanted);
  const source = await driver.pin(context, wanted, signal);
  // lix's own note of which folder an address went to, since only its manifest can tell.
  const note = join(layout.cache, '.cache', 'libNames', escapeForFolder(formatSource(source)));
  let into = source.kind === 'haxelib' ? intoFor(source) : isFile(note) ? readText(note) : undefined;
  if (!into || !isFolder(cacheFolder(layout, into))) {
    const isHaxelib = source.kind === 'haxelib';
    const title = isHaxelib
      ? `${source.name} ${source.version}`
      : source.kind === 'url'
        ? (source.url.split(/[?#]/)[0]?.split('/').at(-1) ?? '')
        : driver.fallbackName(source);
    into = await installLibrary(context, { source, into: isHaxelib ? into : undefined, title, signal });
    if (!isHaxelib) await writeAtomically(note, into, host.platform).catch(() => undefined);
  }
  return { source, into, root: cacheFolder(layout, into) };
}
