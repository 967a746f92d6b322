import { resolve } from 'node:path';

/** The folder named on the command line. Under `electron .` the first word is the app itself. */
export function startFolder(argv: readonly string[], isDefaultApp: boolean, cwd: string): string | undefined {
  const words = argv
    .slice(1)
    .filter((word, index) => !word.startsWith('-') && !['-r', '--require'].includes(argv[index] ?? ''));
  const folder = words[isDefaultApp ? 1 : 0];
  return folder === undefined ? undefined : resolve(cwd, folder);
}
