import { windowsCompiler } from '../e2e/setup/windows';
import { buildLauncher } from './launcher';

const compiler = windowsCompiler();
if (!compiler)
  throw new Error('No compiler for Windows was found. Install MinGW-w64, or run e2e/setup/wine.sh on Debian.');
buildLauncher(compiler);
