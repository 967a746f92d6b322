import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { isLocalHostHeader } from '../../system/http/host-header';
import { isFile, isFolder, isReallyInside } from '../../system/paths';
import { clientPath, clientScript, clientTagFor, contentTypeOf, eventsPath, pageFor } from './preview-page';

export interface PreviewSite {
  /** The folder that is served. */
  root: string;
  /** What a page is made for, if the folder has none. */
  script?: string;
  isHeaps?: boolean;
}

/** Serves a browser target on 127.0.0.1, and tells its open pages how each build went. */
export class Preview {
  private readonly pages = new Set<ServerResponse>();
  private errors: string[] = [];
  private lastGoodBuild = randomUUID();
  private readonly server = createServer((request, response) => {
    this.answer(request, response).catch(() =>
      response.headersSent ? response.destroy() : response.writeHead(400).end(),
    );
  });

  constructor(public site: PreviewSite) {}

  async listen(): Promise<string> {
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    return `http://127.0.0.1:${(this.server.address() as AddressInfo).port}/`;
  }

  /** With no errors the pages reload. */
  announce(errors: string[]): void {
    this.errors = errors;
    if (errors.length === 0) this.lastGoodBuild = randomUUID();
    for (const page of this.pages) this.tell(page);
  }

  close(): void {
    this.server.close();
    this.server.closeAllConnections();
  }

  private tell(page: ServerResponse): void {
    page.write(`id: ${this.lastGoodBuild}\ndata: ${JSON.stringify(this.errors)}\n\n`);
  }

  private async answer(request: IncomingMessage, response: ServerResponse): Promise<unknown> {
    const begin = (status: number, type: string) =>
      response.writeHead(status, { 'content-type': type, 'cache-control': 'no-store' });
    if (!isLocalHostHeader(request.headers.host ?? ''))
      return begin(403, 'text/plain').end('The preview answers only to 127.0.0.1 and localhost.\n');
    const { pathname, searchParams } = new URL(request.url ?? '/', 'http://localhost');
    const path = decodeURIComponent(pathname);
    if (path === clientPath) return begin(200, contentTypeOf(path)).end(clientScript);
    if (path === eventsPath) {
      begin(200, 'text/event-stream').write(':\n\n');
      this.pages.add(response.on('close', () => this.pages.delete(response)));
      const isBehind = (searchParams.get('build') ?? this.lastGoodBuild) !== this.lastGoodBuild;
      return (this.errors.length > 0 || isBehind) && this.tell(response);
    }
    const clientTag = clientTagFor(this.lastGoodBuild);
    const { root, script, isHeaps } = this.site;
    const file = join(root, path, isFolder(join(root, path)) ? 'index.html' : '');
    const type = contentTypeOf(file);
    if (path === '/' && script && !isFile(file))
      return begin(200, type).end(pageFor(root, script, isHeaps) + clientTag);
    // Hidden files, such as .env and .git, are not part of a site.
    if (/[\\/]\./.test(path) || !isFile(file) || !isReallyInside(root, file))
      return begin(404, 'text/plain').end('Not found.\n');
    if (!type.startsWith('text/html')) return pipeline(createReadStream(file), begin(200, type));
    const page = Buffer.concat([await readFile(file), Buffer.from(clientTag)]);
    return begin(200, type).end(page);
  }
}
