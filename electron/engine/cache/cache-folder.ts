import { sep } from 'node:path';
import { HaftError } from '../../../shared/errors';
import type { Layout } from '../storage/layout';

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
