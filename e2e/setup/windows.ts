import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { findProgram } from '../../electron/engine/system/find-program';
import { testCache } from './toolchains';

/** Where `wine.sh` lays out Wine, a Windows Node and a compiler. */
export const wineFolder = join(testCache, 'haft-windows-runtime');

/** MinGW-w64's gcc. */
export function windowsCompiler(): string | undefined {
  const laidOut = join(wineFolder, 'bin', 'cc');
  if (existsSync(laidOut)) return laidOut;
  return findProgram(process, process.platform === 'win32' ? 'gcc' : 'x86_64-w64-mingw32-gcc');
}

export const canTestWindows =
  (process.platform === 'win32' || existsSync(join(wineFolder, 'bin', 'wine'))) && windowsCompiler() !== undefined;
