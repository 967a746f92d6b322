import { dirname, relative } from 'node:path';
import type { Layout } from '../storage/layout';
import { isPackerDebris } from '../system/contents/digest';
import { hashTree } from '../system/contents/listing';
import { arrivalOf, type Recorded } from '../system/contents/record';
import { withForwardSlashes } from '../system/paths';
import { installersFiles, readToolRecord } from '../toolchain/tools';
import { readIntegrity, recordIntegrity } from './integrity';

const toolKindOf = ({ compilers, nekos }: Layout, folder: string) =>
  dirname(folder) === compilers ? 'haxe' : dirname(folder) === nekos ? 'neko' : undefined;

export const isToolFolder = (layout: Layout, folder: string): boolean => toolKindOf(layout, folder) !== undefined;

const libraryRecord = (layout: Layout, root: string) =>
  readIntegrity(layout, withForwardSlashes(relative(layout.cache, root)));

/** The record of a library, a compiler or a Neko, by its folder. */
export function recordOf(layout: Layout, folder: string): Recorded | undefined {
  const kind = toolKindOf(layout, folder);
  if (!kind) return libraryRecord(layout, folder);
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

/** Runs a library's script, and accepts what that changes. What was edited before it stays an edit. */
export async function withScriptChanges<Result>(
  layout: Layout,
  root: string | undefined,
  script: () => Promise<Result>,
): Promise<Result> {
  const record = root && libraryRecord(layout, root);
  if (!record) return script();
  const edited = new Set(await editedFiles(root, record));
  return script().finally(async () => {
    const now = Object.entries(await hashTree(root));
    const isRecorded = (name: string) => Object.hasOwn(record.files, name);
    const files = now.flatMap(([name, hash]) =>
      isRecorded(name) ? [[name, edited.has(name) ? record.files[name] : hash]] : [],
    );
    const generated = now.map(([name]) => name).filter((name) => !isRecorded(name) && !edited.has(name));
    recordIntegrity(layout, { ...record, files: Object.fromEntries(files), arrived: arrivalOf(record), generated });
  });
}
