import type { Transport } from '../../shared/contract';
import type { Outcome } from '../../shared/errors';

declare global {
  interface Window {
    /** Set by the desktop app's preload script. */
    haft?: Transport;
  }
}

const disconnected = {
  code: 'disconnected',
  message: 'Haft is no longer running at this address.',
  hint: 'Run `haft open --browser` again, and use the address that it prints.',
};

function loopbackTransport(): Transport {
  const query = `?token=${encodeURIComponent(new URLSearchParams(location.search).get('token') ?? '')}`;
  // A call waits for the event stream, or the events that it causes could be missed.
  let isListening = Promise.resolve();
  /** The outcome of a long call comes with the events. */
  const waiting = new Map<string, (outcome: Outcome<unknown>) => void>();
  return {
    async call(name, input) {
      const id = crypto.randomUUID();
      const late = new Promise<Outcome<unknown>>((settle) => waiting.set(id, settle));
      try {
        await isListening;
        const response = await fetch(`/call${query}`, { method: 'POST', body: JSON.stringify({ name, input, id }) });
        return (await response.json()) ?? (await late);
      } catch {
        return { ok: false, failure: disconnected };
      } finally {
        waiting.delete(id);
      }
    },
    listen(listener) {
      const source = new EventSource(`/events${query}`);
      source.onmessage = ({ data }) => listener(data);
      source.addEventListener('outcome', ({ data }) => {
        const { id, outcome } = JSON.parse(data);
        waiting.get(id)?.(outcome);
      });
      isListening = new Promise((settle) => {
        source.onopen = () => settle();
        source.onerror = () => {
          settle();
          for (const give of waiting.values()) give({ ok: false, failure: disconnected });
          listener(JSON.stringify([{ name: 'warning', data: disconnected }]));
        };
      });
    },
  };
}

export const isDesktop = window.haft !== undefined;

export const transport: Transport = window.haft ?? loopbackTransport();
