import { exitStatus, startFailure } from '../../engine/system/process';
import { endMarked, newMark, withMark } from '../../engine/system/process-tree';
import type { Command } from '../../engine/system/spawn';
import { spawnCommand } from '../../engine/system/spawn';

const isWindows = process.platform === 'win32';
const forwarded: NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP', isWindows ? 'SIGBREAK' : 'SIGQUIT'];

/** Runs a program as if the user had started it: it has our streams, gets our signals, and gives the exit status. */
export function runInForeground(command: Command): Promise<number> {
  return new Promise<number>((resolve, reject) => {
    const mark = newMark();
    let isInterrupted = false;
    const forward = (signal: NodeJS.Signals) => {
      isInterrupted = true;
      // A console gives its events to every process on it, and to pass one on is to kill.
      if (!isWindows) child.kill(signal);
    };
    const finish = () => {
      for (const name of forwarded) process.off(name, forward);
    };
    // A download's own handlers would end Haft at a second Ctrl+C, and leave the program running.
    for (const name of forwarded) process.removeAllListeners(name).on(name, forward);
    const child = spawnCommand({ ...command, env: withMark(command.env, mark) }, { stdio: 'inherit' });
    child.on('error', (error) => {
      finish();
      reject(startFailure(command.program, error));
    });
    child.on('exit', (code, signal) => {
      finish();
      if (isInterrupted) endMarked(process, [mark]);
      resolve(exitStatus(code, signal));
    });
  });
}
