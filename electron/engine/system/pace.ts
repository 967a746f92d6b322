import { setImmediate as nextLoop } from 'node:timers/promises';

const turnMilliseconds = 6;

let queue = Promise.resolve();

/**
 * For long synchronous work: await the result between its steps, and it gives way now and then.
 * Those that wait resume one in each pass of the event loop, so many at once hold it no longer than one.
 */
export function pacer(): () => Promise<void> {
  let turnStart = 0;
  return async () => {
    if (Date.now() - turnStart < turnMilliseconds) return;
    queue = queue.then(() => nextLoop());
    await queue;
    turnStart = Date.now();
  };
}
