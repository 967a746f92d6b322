import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { dirname, join } from 'node:path';
import { text as textOf } from 'node:stream/consumers';
import { createProxyServer } from 'httpxy';
import send from 'send';
import { errorCode } from '../../../../shared/errors';
import type { Configuration } from '../../../../shared/project-file';
import { maskSecrets } from '../../../../shared/secrets';
import type { Owner } from '../../storage/records';
import type { Host } from '../../system/host';
import { isLocalHostHeader } from '../../system/http/host-header';
import type { Log } from '../../system/job';
import { isFile, isFolder, isInside, isReallyInside } from '../../system/paths';
import type { PrivatePort } from '../../system/private-port';
import { listenPrivately } from '../../system/private-port';
import { stampOf } from '../../system/walk';
import { watchFolders } from '../../system/watch';
import { PageReports } from './page-reports';
import { clientPath, clientScript, eventsPath, pageFor, reportPath, withClient } from './preview-page';
import { listenAsBefore } from './preview-port';

export interface PreviewSite extends Pick<Configuration, 'port' | 'proxy'> {
  /** The folder that is served. */
  root: string;
  /** What a page is made for, if the folder has none. */
  script?: string;
  /** The folder is not the project's, so only the script and its source map are served from it. */
  isForeign?: boolean;
  isHeaps?: boolean;
}

const mostReportBytes = 2_000_000;

function mayServe({ root, script, isForeign }: PreviewSite, file: string): boolean {
  if (file === script || file === `${script}.map`) return isFile(file);
  return !isForeign && isFile(file) && isReallyInside(root, file);
}

/** Any site can send a request to a loopback port, but its browser says where that came from. */
const isFromOwnPage = ({ headers: { origin, host } }: IncomingMessage) =>
  origin === undefined || origin === `http://${host}`;

/** Serves a browser target on 127.0.0.1, tells its open pages how each build went, and logs what they report. */
export class Preview {
  /** While it is set, the site's files are the build's to change. */
  isBuilding = false;
  private readonly pages = new Set<ServerResponse>();
  /** The stamp of each file as a page last got it. */
  private readonly served = new Map<string, string>();
  private readonly watcher = watchFolders(
    () => [...new Set([...this.served.keys()].map(dirname))].map((folder) => ({ folder })),
    () => this.reloadIfEdited(),
  );
  private readonly proxy = createProxyServer({ changeOrigin: true });
  private readonly reports: PageReports;
  private errors: string[] = [];
  private lastGoodBuild = randomUUID();
  private port?: PrivatePort;

  constructor(
    public site: PreviewSite,
    private readonly project: Owner,
    private readonly log: Log,
  ) {
    const fileAt = (address: string) => this.fileAt(new URL(address).pathname);
    const { cache, compilers } = project.layout;
    this.reports = new PageReports(
      fileAt,
      project.folder,
      (file) => !isInside(cache, file) && !isInside(compilers, file),
    );
  }

  async listen(host: Host): Promise<string> {
    const server = createServer((request, response) => {
      this.answer(request, response).catch(() =>
        response.headersSent ? response.destroy() : response.writeHead(400).end(),
      );
    }).on('upgrade', (request, socket: Socket, head) => {
      const target = isLocalHostHeader(request.headers.host ?? '') && isFromOwnPage(request) && this.targetOf(request);
      if (target) this.proxy.ws(request, socket, { target }, head).catch(() => socket.destroy());
      else socket.destroy();
    });
    const listen = (port: number) => listenPrivately(host, { port }, (socket) => server.emit('connection', socket));
    this.port = await (this.site.port ? listen(this.site.port) : listenAsBefore(this.project, listen, this.log));
    return `http://127.0.0.1:${this.port.port}/`;
  }

  /** With no errors the pages reload. */
  announce(errors: string[]): void {
    this.errors = errors;
    this.isBuilding = false;
    for (const file of this.served.keys()) this.served.set(file, stampOf(file));
    if (errors.length === 0) this.lastGoodBuild = randomUUID();
    for (const page of this.pages) this.tell(page);
  }

  close(): void {
    this.watcher.close();
    this.port?.close();
  }

  private reloadIfEdited(): void {
    const isEdited = [...this.served].some(([file, stamp]) => stampOf(file) !== stamp);
    if (isEdited && !this.isBuilding && this.errors.length === 0) this.announce([]);
  }

  private tell(page: ServerResponse): void {
    page.write(`id: ${this.lastGoodBuild}\ndata: ${JSON.stringify(this.errors)}\n\n`);
  }

  private targetOf({ url = '' }: IncomingMessage): string | undefined {
    const isBelow = (path: string) =>
      url.startsWith(path) && (path.endsWith('/') || /^([/?]|$)/.test(url.slice(path.length)));
    return Object.entries(this.site.proxy ?? {})
      .sort(([a], [b]) => b.length - a.length)
      .find(([path]) => isBelow(path))?.[1];
  }

  private fileAt(pathname: string): string | undefined {
    const path = decodeURIComponent(pathname);
    const file = join(this.site.root, path, isFolder(join(this.site.root, path)) ? 'index.html' : '');
    // Hidden files, such as .env and .git, are not part of a site.
    return !/[\\/]\./.test(path) && mayServe(this.site, file) ? file : undefined;
  }

  private async answer(request: IncomingMessage, response: ServerResponse): Promise<unknown> {
    const begin = (status: number, type: string) =>
      response.writeHead(status, { 'content-type': `text/${type}; charset=utf-8` });
    if (!isLocalHostHeader(request.headers.host ?? ''))
      return begin(403, 'plain').end('The preview answers only to 127.0.0.1 and localhost.\n');
    const { pathname, searchParams } = new URL(request.url ?? '/', 'http://localhost');
    const target = !pathname.startsWith('/__haft/') && this.targetOf(request);
    if (target) {
      if (!isFromOwnPage(request)) return begin(403, 'plain').end('Only the preview may use its proxy.\n');
      return this.proxy
        .web(request, response, { target })
        .catch((error) =>
          begin(502, 'plain').end(
            `${maskSecrets(target)} did not answer (${errorCode(error)}). Is its server running?\n`,
          ),
        );
    }
    response.setHeader('cache-control', 'no-store');
    if (pathname === clientPath) return begin(200, 'javascript').end(clientScript);
    if (
      pathname === reportPath &&
      isFromOwnPage(request) &&
      Number(request.headers['content-length']) < mostReportBytes
    ) {
      this.reports.read(await textOf(request), this.log);
      return response.writeHead(204).end();
    }
    if (pathname === eventsPath) {
      begin(200, 'event-stream').write(':\n\n');
      this.pages.add(response.on('close', () => this.pages.delete(response)));
      const isBehind = (searchParams.get('build') ?? this.lastGoodBuild) !== this.lastGoodBuild;
      return (this.errors.length > 0 || isBehind) && this.tell(response);
    }
    const { root, script, isHeaps } = this.site;
    const file = this.fileAt(pathname);
    if (pathname === '/' && script && !file)
      return begin(200, 'html').end(withClient(Buffer.from(pageFor(root, script, isHeaps)), this.lastGoodBuild));
    if (!file) return begin(404, 'plain').end('Not found.\n');
    // Data may be written by the project's own server, and the script is the build's.
    if (/\.(html?|css|m?js)$/.test(file) && file !== script) {
      const isNew = !this.served.has(file);
      this.served.set(file, stampOf(file));
      if (isNew) this.watcher.renew();
    }
    if (!/\.html?$/.test(file))
      return send(request, pathname, { root, etag: false, lastModified: false }).pipe(response);
    const page = withClient(await readFile(file), this.lastGoodBuild);
    return begin(200, 'html').end(page);
  }
}
