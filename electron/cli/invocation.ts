import { setMaxListeners } from 'node:events';
import { createContext, requireProject } from '../engine/operations/context';
import type { Scope } from '../engine/project/scope';
import type { Context } from '../engine/storage/context';
import type { Host } from '../engine/system/host';
import type { Job } from '../engine/system/job';
import { askInTerminal } from '../terminal-consent';
import { showProgress } from './output/progress';
import { printFailure, terminalLog } from './output/terminal';

/** What a command works with. */
export interface Invocation {
  context: Context;
  cwd: string;
  /** Logs to the terminal, and is stopped by Ctrl+C. */
  job: Job;
  /** The nearest project. It fails if there is none. */
  project(): Scope;
}

/** The first signal stops the work, which then ends its children and clears up. A second one ends Haft at once. */
function stopOnSignals(): AbortSignal {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  for (const [name, exitCode] of [
    ['SIGINT', 130],
    ['SIGTERM', 143],
    ['SIGHUP', 129],
    ['SIGBREAK', 130],
  ] as const) {
    process.on(name, () => {
      if (controller.signal.aborted) process.exit(exitCode);
      controller.abort();
    });
  }
  return controller.signal;
}

export function createInvocation(host: Host, { ignoreScripts = false, silent = false } = {}): Invocation {
  const signal = stopOnSignals();
  const context = createContext(
    { ...host, wasInterrupted: () => signal.aborted },
    { allowHooks: async (...question) => !ignoreScripts && askInTerminal(...question) },
  );
  const cwd = process.cwd();
  if (!silent) showProgress(context.events);
  context.events.on('warning', (warning) => printFailure(warning, 'warning'));
  return { context, cwd, job: { signal, log: terminalLog }, project: () => requireProject(host, cwd) };
}
