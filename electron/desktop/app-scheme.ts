import { protocol } from 'electron';
import { rendererFile } from '../renderer-files';

const scheme = 'app';
export const pageAddress = `${scheme}://ui/`;

/** A custom scheme has no origin in Node's URL, so the address is compared as text. */
export const isOwnPage = (address: string | undefined): boolean => address?.startsWith(pageAddress) ?? false;

/** Must be called before the app is ready. */
export function registerAppScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme, privileges: { standard: true, secure: true, supportFetchAPI: true, codeCache: true } },
  ]);
}

/** Serves the window's files. It settles once the first script is on its way, when the page needs nothing for a while. */
export function serveAppScheme(distFolder: string): Promise<void> {
  return new Promise((onScriptServed) => {
    protocol.handle(scheme, async ({ url }) => {
      const { status, headers, body } = await rendererFile(distFolder, new URL(url).pathname);
      if (url.endsWith('.js')) setTimeout(onScriptServed, 5);
      return new Response(body, { status, headers });
    });
  });
}
