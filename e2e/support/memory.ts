import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { createGzip } from 'node:zlib';
import yazl from 'yazl';
import { tarOf } from '../mirror/archives';
import { checkout } from './places';
import { haxerc } from './samples';
import type { Sandbox } from './sandbox';

/** Runs Haft, and gives the most memory that it held, in megabytes. */
export async function peakMegabytes(sandbox: Sandbox, cwd: string, args: string[]): Promise<number> {
  const env = { NODE_OPTIONS: `--require ${JSON.stringify(join(checkout, 'e2e', 'support', 'peak-memory.cjs'))}` };
  return Number(/peak kB: (\d+)/.exec((await sandbox.haftOk(cwd, args, { env })).stderr)?.[1]) / 1000;
}

const megabyte = randomBytes(1e6);

/** One file of 400 MB and a hundred of 1 MB, made as they are sent. */
function largeArchive(format: 'zip' | 'tar.gz'): NodeJS.ReadableStream {
  const sizes = [400, ...Array.from({ length: 100 }, () => 1)];
  const contents = (size: number) => Array.from({ length: size }, () => megabyte);
  if (format === 'tar.gz') {
    const blocks = sizes.flatMap((size, index) => [
      tarOf([{ path: `file${index}`, size: size * 1e6 }]).subarray(0, 512),
      ...contents(size),
      Buffer.alloc(-(size * 1e6) & 511),
    ]);
    return Readable.from([...blocks, Buffer.alloc(1024)]).pipe(createGzip({ level: 0 }));
  }
  const zip = new yazl.ZipFile();
  for (const [index, size] of sizes.entries())
    zip.addReadStream(Readable.from(contents(size)), `file${index}`, { compressionLevel: index === 0 ? 0 : 1 });
  zip.end();
  return zip.outputStream;
}

/** Installs a library of 500 MB, and gives the most memory that Haft held. */
export async function installLargeLibrary(sandbox: Sandbox, format: 'zip' | 'tar.gz'): Promise<number> {
  const server = createServer((_, response) => largeArchive(format).pipe(response));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/large.${format}`;
  return peakMegabytes(sandbox, sandbox.project({ '.haxerc': haxerc('4.3.6') }, format), ['add', url]).finally(() =>
    server.close(),
  );
}
