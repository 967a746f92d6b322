import { nekoCommand } from '../../engine/toolchain/compiler';
import { runInForeground } from './foreground';
import { type Shim, scopeOf, withToolchain } from './shim';

export async function runNeko(shim: Shim, args: string[]): Promise<number> {
  const scope = await withToolchain(shim, scopeOf(shim));
  return runInForeground(nekoCommand(shim.host, scope, args, shim.cwd));
}
