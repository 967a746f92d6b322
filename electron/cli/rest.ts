import { errorCode } from '../../shared/errors';
import { nodeHost } from '../node-host';
import type { Shim } from './shims/shim';
import { exitCodeOfFailure } from './uncaught';

// The entry of the larger bundle. Errors leave it as plain data, since each bundle has its own HaftError class.

let downloader: Shim | undefined;

export const downloadForShim: Shim['download'] = async (...request) => {
  downloader ??= (await import('./shims/download')).shimFor(nodeHost(__dirname));
  return downloader.download(...request);
};

/** Runs any command. Without an exit code, the command has set it itself. */
export async function runCommandLine(args: string[]): Promise<number | undefined> {
  // A reader such as `head` may close the pipe early.
  process.stdout.on('error', (error) => {
    if (errorCode(error) !== 'EPIPE') throw error;
  });
  const host = nodeHost(__dirname);
  try {
    await (await import('./program')).createProgram(host).parseAsync(args, { from: 'user' });
    return undefined;
  } catch (error) {
    return exitCodeOfFailure(error);
  }
}
