import { statSync } from 'node:fs';
import type { LogLine } from '../../../../shared/log';
import { isOwnFolder, walk } from '../../system/walk';

const portTaken = /EADDRINUSE|address already in use|\bbind failed|socket_bind/i;

/** Cells have outputs of their own, but share their working folder and the machine's ports. */
export function mayHaveClashed(cwd: string, since: number, log: readonly LogLine[]): boolean {
  if (log.some(({ text }) => portTaken.test(text))) return true;
  const { files, folders } = walk(cwd, { enters: isOwnFolder, takes: () => true, skipsLinks: true }, 2000);
  // A file's clock is coarser than ours.
  const isWritten = (path: string) => (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? since) >= since - 20;
  return [...folders, ...files].some(isWritten);
}
