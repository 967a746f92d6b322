import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { join } from 'node:path';
import send from 'send';
import type { Host } from '../../system/host';
import { isLocalHostHeader } from '../../system/http/host-header';
import { isFile, isFolder, isReallyInside } from '../../system/paths';
import { listenPrivately, type PrivatePort } from '../../system/private-port';
import { clientPath, clientScript, clientTagFor, eventsPath, pageFor } from './preview-page';

export interface PreviewSite {
  /** The folder that is served. */
  root: string;
  /** What a page is made for, if the folder has none. */
  script?: string;
  /** The folder is not the project's, so only the script and its source map are served from it. */
  isForeign?: boolean;
  isHeaps?: boolean;
}

function mayServe({ root, script, isForeign }: PreviewSite, file: string): boolean {
  if (file === script || file === `${script}.map`) return isFile(file);
  return !isForeign && isFile(file) && isReallyInside(root, file);
}

/** Serves a browser target on 127.0.0.1, and tells its open pages how each build went. */
export class Preview {
  private readonly pages = new Set<ServerResponse>();
  private errors: string[] = [];
  private lastGoodBuild = randomUUID();
  private port?: PrivatePort;

  constructor(public site: PreviewSite) {}

  async listen(host: Host): Promise<string> {
    const server = createServer((request, response) => {
      this.answer(request, response).catch(() =>
        response.headersSent ? response.destroy() : response.writeHead(400).end(),
      );
    });
    this.port = await listenPrivately(host, {}, (socket) => server.emit('connection', socket));
    return `http://127.0.0.1:${this.port.port}/`;
  }

  /** With no errors the pages reload. */
  announce(errors: string[]): void {
    this.errors = errors;
    if (errors.length === 0) this.lastGoodBuild = randomUUID();
    for (const page of this.pages) this.tell(page);
  }

  close(): void {
    this.port?.close();
  }

  private tell(page: ServerResponse): void {
    page.write(`id: ${this.lastGoodBuild}\ndata: ${JSON.stringify(this.errors)}\n\n`);
  }

  private async answer(request: IncomingMessage, response: ServerResponse): Promise<unknown> {
    response.setHeader('cache-control', 'no-store');
    const begin = (status: number, type: string) =>
      response.writeHead(status, { 'content-type': `text/${type}; charset=utf-8` });
    if (!isLocalHostHeader(request.headers.host ?? ''))
      return begin(403, 'plain').end('The preview answers only to 127.0.0.1 and localhost.\n');
    const { pathname, searchParams } = new URL(request.url ?? '/', 'http://localhost');
    const path = decodeURIComponent(pathname);
    if (path === clientPath) return begin(200, 'javascript').end(clientScript);
    if (path === eventsPath) {
      begin(200, 'event-stream').write(':\n\n');
      this.pages.add(response.on('close', () => this.pages.delete(response)));
      const isBehind = (searchParams.get('build') ?? this.lastGoodBuild) !== this.lastGoodBuild;
      return (this.errors.length > 0 || isBehind) && this.tell(response);
    }
    const clientTag = clientTagFor(this.lastGoodBuild);
    const { root, script, isHeaps } = this.site;
    const file = join(root, path, isFolder(join(root, path)) ? 'index.html' : '');
    if (path === '/' && script && !mayServe(this.site, file))
      return begin(200, 'html').end(pageFor(root, script, isHeaps) + clientTag);
    // Hidden files, such as .env and .git, are not part of a site.
    if (/[\\/]\./.test(path) || !mayServe(this.site, file)) return begin(404, 'plain').end('Not found.\n');
    if (!/\.html?$/.test(file))
      return send(request, pathname, { root, etag: false, lastModified: false }).pipe(response);
    const page = Buffer.concat([await readFile(file), Buffer.from(clientTag)]);
    return begin(200, 'html').end(page);
  }
}
