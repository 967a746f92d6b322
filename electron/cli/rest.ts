import { errorCode } from '../../shared/errors';
import { terminalHost } from '../terminal-host';
import { exitCodeOfFailure } from './output/uncaught';
import type { Shim } from './shims/shim';
import { refuseLikelySlips } from './slips';

// The entry of the larger bundle. Errors leave it as plain data, since each bundle has its own HaftError class.

// In the packaged app, Electron would take a library's .asar file for a folder.
process.noAsar = true;

let downloader: Shim | undefined;

export async function fullShim(): Promise<Shim> {
  downloader ??= (await import('./shim-services')).shimFor(terminalHost(__dirname));
  return downloader;
}

/** Runs any command. Without an exit code, the command has set it itself. */
export async function runCommandLine(args: string[]): Promise<number | undefined> {
  // A reader such as `head` may close the pipe early.
  process.stdout.on('error', (error) => {
    if (errorCode(error) !== 'EPIPE') throw error;
  });
  const host = terminalHost(__dirname);
  try {
    if (args[0] === 'lix') return await (await import('./lix')).runLix(host, args.slice(1));
    refuseLikelySlips(args);
    const program = await (await import('./program')).createProgram(host, args[0]);
    await program.parseAsync(args, { from: 'user' });
    return undefined;
  } catch (error) {
    return exitCodeOfFailure(error);
  }
}
