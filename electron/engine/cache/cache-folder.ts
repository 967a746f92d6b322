import { join, relative, sep } from 'node:path';
import { HaftError } from '../../../shared/errors';
import type { Layout } from '../storage/layout';
import { digestOf } from '../system/digest';
import { isInside, withForwardSlashes } from '../system/paths';

/** The folder that an `into` names, which must lie inside the cache and outside the records kept there. */
export function cacheFolder(layout: Layout, into: string): string {
  const parts = into.split(/[\\/]/).filter((part) => part !== '' && part !== '.');
  const escapes = /^([\\/]|[a-z]:)|\0/i.test(into) || parts.some((part) => /^[. ]+$/.test(part));
  if (parts[0] && !parts[0].startsWith('.') && !escapes) return [layout.cache, ...parts].join(sep);
  throw new HaftError(
    'unsafe-folder',
    `The folder ${JSON.stringify(into)} would lie outside the library cache.`,
    'Correct the `into` part of the pin, or add the library again.',
  );
}

export const intoOf = (layout: Layout, folder: string): string => withForwardSlashes(relative(layout.cache, folder));

/** On the volume of a folder that is to be filled, so that filling it is one rename. */
export const stagingFor = (layout: Layout, folder = layout.cache): string =>
  isInside(layout.cache, folder) ? layout.cacheRecords : layout.staging;

/** Where a library waits for its scripts. lix would take it for finished if it had its own folder before that. */
export const heldFolder = (layout: Layout, folder = layout.cache): string =>
  join(layout.cacheRecords, 'held', relative(layout.cache, folder));

const longestNameBytes = 200;

/** Shortens a name made from an address, which may be longer than a file system allows. Two names stay two. */
export function fitFolderName(name: string): string {
  if (Buffer.byteLength(name) <= longestNameBytes) return name;
  return `${name.replace(/[^\w.-]/g, '_').slice(0, 40)}_${digestOf(name)}`;
}
