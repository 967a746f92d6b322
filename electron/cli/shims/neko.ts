import { findScope } from '../../engine/project/scope';
import { nekoCommand } from '../../engine/toolchain/compiler';
import { runInForeground } from './foreground';
import { type Shim, withToolchain } from './shim';

export async function runNeko(shim: Shim, args: string[]): Promise<number> {
  const scope = await withToolchain(shim, findScope(shim.host, shim.cwd));
  return runInForeground(nekoCommand(shim.host, scope, args, shim.cwd));
}
