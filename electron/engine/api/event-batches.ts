import type { AnyEvent } from '../../../shared/contract';
import type { EventBus } from '../system/events';

const intervalMilliseconds = 16;
/** More than this in one message would hold up the window while it is read. */
const mostLinesInBatch = 4000;

const weightOf = (event: AnyEvent) => (event.name === 'log.appended' ? event.data.lines.length : 1);

/** Passes events on in order, about once a frame, so that a burst costs the window one update. */
export function batchEvents(events: EventBus, send: (batch: string) => void): () => void {
  const queue: AnyEvent[] = [];
  let timer: NodeJS.Timeout | undefined;
  const flush = () => {
    let weight = 0;
    const overflow = queue.findIndex((event) => {
      const isFull = weight >= mostLinesInBatch;
      weight += weightOf(event);
      return isFull;
    });
    send(JSON.stringify(queue.splice(0, overflow < 0 ? queue.length : overflow)));
    timer = queue.length > 0 ? setTimeout(flush, intervalMilliseconds) : undefined;
  };
  const stop = events.onAny((event) => {
    queue.push(event);
    timer ??= setTimeout(flush, intervalMilliseconds);
  });
  return () => {
    stop();
    clearTimeout(timer);
  };
}
