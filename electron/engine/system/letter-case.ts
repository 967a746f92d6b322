import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { namesIn } from './paths';

/** How a path that does not exist is spelt on the disk, if only its letter case is wrong. */
export function inItsOwnCase(path: string): string | undefined {
  const found = (wanted: string): string | undefined => {
    if (existsSync(wanted)) return wanted;
    const parent = dirname(wanted) === wanted ? undefined : found(dirname(wanted));
    const name = parent && namesIn(parent).find((own) => own.toLowerCase() === basename(wanted).toLowerCase());
    return parent && name ? join(parent, name) : undefined;
  };
  return existsSync(path) ? undefined : found(path);
}
