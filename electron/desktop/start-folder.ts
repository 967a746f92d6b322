import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The folder named on the command line. Under `electron .` the first word is the app itself. */
export function startFolder(argv: readonly string[], isDefaultApp: boolean, cwd: string): string | undefined {
  const words = argv
    .slice(1)
    .filter((word, index) => !word.startsWith('-') && !['-r', '--require'].includes(argv[index] ?? ''));
  const folder = words[isDefaultApp ? 1 : 0];
  // The menu entry of Linux passes what is dropped on it as an address.
  if (folder?.startsWith('file:///')) return fileURLToPath(folder);
  return folder === undefined ? undefined : resolve(cwd, folder);
}
