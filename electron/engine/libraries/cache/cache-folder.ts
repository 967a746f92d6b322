import { sep } from 'node:path';
import { HaftError } from '../../../../shared/errors';
import type { Layout } from '../../project/layout';
import { digestOf } from '../../system/digest';

const longestNameBytes = 200;

/** Shortens a name made from an address, which may be longer than a file system allows. Two names stay two. */
export function fitFolderName(name: string): string {
  if (Buffer.byteLength(name) <= longestNameBytes) return name;
  return `${name.replace(/[^\w.-]/g, '_').slice(0, 40)}_${digestOf(name)}`;
}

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
