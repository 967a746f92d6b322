import type { Transport } from '../../shared/contract';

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
  return {
    async call(name, input) {
      try {
        await isListening;
        return await (await fetch(`/call${query}`, { method: 'POST', body: JSON.stringify({ name, input }) })).json();
      } catch {
        return { ok: false, failure: disconnected };
      }
    },
    listen(listener) {
      const source = new EventSource(`/events${query}`);
      source.onmessage = ({ data }) => listener(data);
      isListening = new Promise((settle) => {
        source.onopen = () => settle();
        source.onerror = () => {
          settle();
          listener(JSON.stringify([{ name: 'warning', data: disconnected }]));
        };
      });
    },
  };
}

export const isDesktop = window.haft !== undefined;

export const transport: Transport = window.haft ?? loopbackTransport();
