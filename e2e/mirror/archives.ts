import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { Header, type HeaderData } from 'tar';
import yazl from 'yazl';
import type { Files } from '../support/files';

export const under = (folder: string, files: Files): Files =>
  Object.fromEntries(Object.entries(files).map(([name, contents]) => [`${folder}/${name}`, contents]));

/** A zip with no folder entries. Names are kept as given, however wrong. */
export async function zipOf(
  files: Files,
  { modes = {}, compress = true }: { modes?: Record<string, number>; compress?: boolean } = {},
): Promise<Buffer> {
  const zip = new yazl.ZipFile();
  // The library refuses odd names, so they go in under stand-ins of the same length.
  const standIns = new Map<string, string>();
  for (const [name, contents] of Object.entries(files)) {
    const isOdd = /\\|^\/|\.\.|:/.test(name);
    const stored = isOdd ? `§${standIns.size}`.padEnd(Buffer.byteLength(name) - 1, '~') : name;
    if (isOdd) standIns.set(stored, name);
    zip.addBuffer(Buffer.from(contents ?? ''), stored, { mode: modes[name], compress });
  }
  zip.end();
  const bytes = await buffer(zip.outputStream);
  for (const [stored, name] of standIns)
    for (let at = bytes.indexOf(stored); at >= 0; at = bytes.indexOf(stored)) bytes.write(name, at);
  return bytes;
}

/** A tar of exactly these entries, however wrong. */
export function tarOf(entries: (HeaderData & { contents?: string | Buffer })[]): Buffer {
  const blocks = entries.flatMap(({ contents = '', ...entry }) => {
    const data = Buffer.from(contents);
    const header = Buffer.alloc(512);
    new Header({ type: 'File', mode: 0o644, size: data.length, mtime: new Date(0), ...entry }).encode(header);
    return [header, data, Buffer.alloc(-data.length & 511)];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

export const tarballOf = (files: Files): Buffer =>
  gzipSync(tarOf(Object.entries(files).map(([path, contents]) => ({ path, contents: contents ?? '' }))));
