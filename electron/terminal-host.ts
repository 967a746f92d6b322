import type { Host } from './engine/system/host';
import { nodeHost } from './node-host';

interface Authorities {
  getCACertificates?(kind: 'default' | 'system'): string[];
  setDefaultCACertificates?(certificates: string[]): void;
}

/** Adds the authorities that the system trusts, such as an office's own, where Node can read them (22.19 and 24.5). */
async function trustSystemAuthorities(): Promise<void> {
  const { getCACertificates: read, setDefaultCACertificates: write } = (await import('node:tls')) as Authorities;
  if (read && write) write([...read('default'), ...read('system')]);
}

/** The host for the command line and the bundlers, which have no Chromium to fetch with. */
export function terminalHost(distFolder: string): Host {
  const host = nodeHost(distFolder);
  let trusted: Promise<void> | undefined;
  return {
    ...host,
    async transport(request) {
      // A store that cannot be read leaves Node's own list in place.
      if (request.url.startsWith('https:')) trusted ??= trustSystemAuthorities().catch(() => undefined);
      await trusted;
      return host.transport(request);
    },
  };
}
