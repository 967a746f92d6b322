import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Owner } from '../storage/records';
import type { Compiler } from '../toolchain/locate';
import { readIntegrity } from './integrity';

/** A file of a downloaded compiler that is gone. Without a record, only its standard library can be missed. */
export function firstDamageOf(
  { layout }: Pick<Owner, 'layout'>,
  { folder }: Pick<Compiler, 'folder'>,
): string | undefined {
  const recorded = Object.keys(readIntegrity({ layout, folder })?.files ?? {});
  return [...recorded, 'std/Std.hx', 'std/StdTypes.hx'].find((path) => !existsSync(join(folder, path)));
}
