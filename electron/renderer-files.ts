import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { isInside } from './engine/system/paths';

// Inline styles are for the popover, graph and editor libraries, which position and colour things that way.
const contentSecurityPolicy = [
  "default-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-src 'none'",
  "frame-ancestors 'none'",
].join('; ');

const contentTypes: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
};

export interface RendererFile {
  status: number;
  headers: Record<string, string>;
  body: Uint8Array<ArrayBuffer> | string;
}

/** Serves the built window, the same way to the desktop app and to a browser. */
export async function rendererFile(distFolder: string, urlPath: string): Promise<RendererFile> {
  const root = join(distFolder, 'renderer');
  try {
    const file = join(root, urlPath === '/' ? 'index.html' : decodeURIComponent(urlPath));
    const type = contentTypes[extname(file)];
    if (type && isInside(root, file)) {
      const headers = {
        'content-type': type,
        'content-security-policy': contentSecurityPolicy,
        'x-content-type-options': 'nosniff',
        'referrer-policy': 'no-referrer',
      };
      return { status: 200, headers, body: new Uint8Array(await readFile(file)) };
    }
  } catch {
    // A malformed path and a missing file get the same answer.
  }
  return { status: 404, headers: { 'content-type': 'text/plain' }, body: 'Not found' };
}
