import spawn from 'cross-spawn';
import { type Command, exitStatus, startFailure } from '../../engine/system/process';
import { endMarked, newMark, withMark } from '../../engine/system/process-tree';

const forwarded: NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'];

/** Runs a program as if the user had started it: it has our streams, gets our signals, and gives the exit status. */
export function runInForeground({ program, args, cwd, env, shell }: Command): Promise<number> {
  return new Promise<number>((resolve, reject) => {
    const mark = newMark();
    let isInterrupted = false;
    const forward = (signal: NodeJS.Signals) => {
      isInterrupted = true;
      child.kill(signal);
    };
    const finish = () => {
      for (const name of forwarded) process.off(name, forward);
    };
    // A download's own handlers would end Haft at a second Ctrl+C, and leave the program running.
    for (const name of forwarded) process.removeAllListeners(name).on(name, forward);
    const child = spawn(program, args, { cwd, env: withMark(env, mark), shell, stdio: 'inherit' });
    child.on('error', (error) => {
      finish();
      reject(startFailure(program, error));
    });
    child.on('exit', (code, signal) => {
      finish();
      if (isInterrupted) endMarked(process, [mark]);
      resolve(exitStatus(code, signal));
    });
  });
}
