import { join } from 'node:path';
import { HaftError } from '../../../shared/errors';
import { haxeVersionKind } from '../../../shared/haxe-version';
import type { Layout } from '../storage/layout';
import type { Host } from '../system/host';
import { isFolder } from '../system/paths';
import { readText } from '../system/text';

export const maskName = '.mask';

/** The version in a folder's .mask file. A compiler that was put in mask's own folder is used where it is. */
export function readMask(host: Pick<Host, 'home'>, layout: Layout, folder: string): string | undefined {
  const file = join(folder, maskName);
  const version = readText(file)?.trim();
  if (version === undefined) return undefined;
  const placed = join(host.home, '.haxe', version);
  if (version && !isFolder(join(layout.compilers, version)) && isFolder(join(placed, 'std'))) return placed;
  if (['release', 'nightly'].includes(haxeVersionKind(version))) return version;
  throw new HaftError('bad-mask', `${file} does not hold a Haxe version.`, 'Write one in it, such as 4.3.7.');
}
