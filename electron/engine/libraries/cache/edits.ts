import { dirname, relative } from 'node:path';
import type { Layout } from '../../project/layout';
import { isPackerDebris } from '../../system/contents/digest';
import { hashTree } from '../../system/contents/listing';
import type { Recorded } from '../../system/contents/record';
import { withForwardSlashes } from '../../system/paths';
import { installersFiles, readToolRecord } from '../../toolchain/tools';
import { readIntegrity } from './integrity';

const toolKindOf = ({ compilers, nekos }: Layout, folder: string) =>
  dirname(folder) === compilers ? 'haxe' : dirname(folder) === nekos ? 'neko' : undefined;

export const isToolFolder = (layout: Layout, folder: string): boolean => toolKindOf(layout, folder) !== undefined;

/** The record of a library, a compiler or a Neko, by its folder. */
export function recordOf(layout: Layout, folder: string): Recorded | undefined {
  const kind = toolKindOf(layout, folder);
  if (!kind) return readIntegrity(layout, withForwardSlashes(relative(layout.cache, folder)));
  const record = readToolRecord(layout, { kind, folder });
  return record && { ...record, generated: installersFiles };
}

/** The files that a download would not bring back. Any added file counts, since it may be someone's work. */
export async function editedFiles(folder: string, { files, generated }: Recorded): Promise<string[]> {
  const recorded = new Map(Object.entries(files).map(([name, hash]) => [name.normalize(), hash]));
  const made = new Set(generated);
  const listing = await hashTree(folder, { needsHash: (name) => recorded.has(name.normalize()) });
  return Object.keys(listing).filter(
    (name) => recorded.get(name.normalize()) !== listing[name] && !made.has(name) && !isPackerDebris(name),
  );
}
