import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Batch, BatchOutcome } from './batch';

/** Each costs about 25 MB while it works. */
export const mostThreads = Math.min(availableParallelism(), 3);
const idleMilliseconds = 2000;

const threads = new Set<Thread>();

class Thread {
  readonly waiting: ((outcome: BatchOutcome | undefined) => void)[] = [];
  private readonly worker: Worker;
  private idle?: NodeJS.Timeout;

  constructor(distFolder: string) {
    // What was preloaded into this process has no business there.
    this.worker = new Worker(join(distFolder, 'unzip.cjs'), { execArgv: [], env: {} });
    this.worker.on('message', (outcome: BatchOutcome) => {
      this.waiting.shift()?.(outcome);
      if (this.waiting.length === 0) this.rest();
    });
    this.worker.on('error', () => undefined);
    this.worker.on('exit', () => {
      threads.delete(this);
      for (const answer of this.waiting.splice(0)) answer(undefined);
    });
    threads.add(this);
  }

  rest(): void {
    this.worker.unref();
    this.idle = setTimeout(() => threads.delete(this) && this.worker.terminate(), idleMilliseconds).unref();
  }

  write(batch: Batch): Promise<BatchOutcome | undefined> {
    clearTimeout(this.idle);
    this.worker.ref();
    this.worker.postMessage(batch);
    return new Promise((resolve) => this.waiting.push(resolve));
  }
}

/** Starts the threads while a large archive is still on its way. */
export function startThreads(distFolder: string): void {
  while (threads.size < mostThreads) new Thread(distFolder).rest();
}

/** Has the least busy thread write a batch. Gives nothing if that thread could not run, as when Haft was just replaced. */
export async function writeOnThread(distFolder: string, batch: Batch): Promise<BatchOutcome | undefined> {
  const [leastBusy] = [...threads].sort((a, b) => a.waiting.length - b.waiting.length);
  const isEnough = leastBusy && (leastBusy.waiting.length === 0 || threads.size >= mostThreads);
  return (isEnough ? leastBusy : new Thread(distFolder)).write(batch);
}
