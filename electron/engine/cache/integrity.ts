import { basename } from 'node:path';
import type { Owner } from '../storage/records';
import { defineRecord } from '../storage/records';
import { isPackerDebris } from '../system/contents/digest';
import { hashTree } from '../system/contents/listing';
import type { Recorded } from '../system/contents/record';
import { downloadedFiles } from '../system/contents/record';
import { stampOfTree } from '../system/contents/tree-stamp';
import { digestOf } from '../system/digest';
import { isFile, isInside } from '../system/paths';
import { stampOf } from '../system/walk';
import { intoOf } from './cache-folder';
import { differencesMark } from './marks';

/** What a copy held when it was installed. */
export interface IntegrityRecord extends Recorded {
  /** A library's address. */
  source?: string;
  /** What a library's root was chosen by. */
  classPaths?: readonly string[];
}

/** What Haft and lix add to a compiler's folder. */
export const installersFiles = ['platform.txt', 'version.json'];

const record = defineRecord<'cache', IntegrityRecord>({ name: 'contents', of: 'cache', format: 1 });
const isLibrary = ({ layout, folder }: Owner) => isInside(layout.cache, folder);

/** Names a copy's record and its locks. */
export const keyOfCopy = (copy: Owner): string =>
  isLibrary(copy) ? digestOf(intoOf(copy.layout, copy.folder), 24) : basename(copy.folder);

export const hasIntegrity = (copy: Owner): boolean => isFile(record.file(copy, keyOfCopy(copy)));

export function readIntegrity(copy: Owner): IntegrityRecord | undefined {
  const found = record.read(copy, keyOfCopy(copy));
  return found && !isLibrary(copy) ? { ...found, generated: installersFiles } : found;
}

/** Without a value, the record is removed. */
export const setIntegrity = (copy: Owner, value?: IntegrityRecord): void =>
  value ? record.write(copy, value, keyOfCopy(copy)) : record.remove(copy, keyOfCopy(copy));

async function compare(folder: string, { files, generated }: Recorded) {
  const recorded = new Map(Object.entries(files).map(([name, hash]) => [name.normalize(), hash]));
  const made = new Set(generated);
  const listing = await hashTree(folder, { needsHash: (name) => recorded.has(name.normalize()) });
  const present = new Set(Object.keys(listing).map((name) => name.normalize()));
  return {
    edited: Object.keys(listing).filter(
      (name) => recorded.get(name.normalize()) !== listing[name] && !made.has(name) && !isPackerDebris(name),
    ),
    missing: Object.keys(files).filter((name) => !present.has(name.normalize())),
  };
}

/** The files that a download would not bring back. Any added file counts, since it may be someone's work. */
export const editedFiles = async (folder: string, recorded: Recorded): Promise<string[]> =>
  (await compare(folder, recorded)).edited;

/** A copy's edited and missing files, if it has a record. Unless it `rereads`, an untouched copy keeps its last answer. */
export async function differencesOf(
  copy: Owner,
  rereads = false,
): Promise<{ edited: string[]; missing: string[] } | undefined> {
  const recordStamp = stampOf(record.file(copy, keyOfCopy(copy)));
  if (!recordStamp) return undefined;
  const stamp = `${recordStamp} ${stampOfTree(copy.folder)}`;
  const last = differencesMark.read(copy);
  if (last?.stamp === stamp && !rereads) return last;
  const recorded = readIntegrity(copy);
  const differences = recorded && (await compare(copy.folder, recorded));
  if (differences) differencesMark.set(copy, { stamp, ...differences });
  return differences;
}

/** Runs a library's script, and accepts what that changes. What was edited before it stays an edit. */
export async function withScriptChanges<Result>(copy: Owner, script: () => Promise<Result>): Promise<Result> {
  const before = readIntegrity(copy);
  if (!before) return script();
  const edited = new Set(await editedFiles(copy.folder, before));
  return script().finally(async () => {
    const now = Object.entries(await hashTree(copy.folder));
    const isRecorded = (name: string) => Object.hasOwn(before.files, name);
    const files = now.flatMap(([name, hash]) =>
      isRecorded(name) ? [[name, edited.has(name) ? before.files[name] : hash]] : [],
    );
    const generated = now.map(([name]) => name).filter((name) => !isRecorded(name) && !edited.has(name));
    setIntegrity(copy, { ...before, files: Object.fromEntries(files), arrived: downloadedFiles(before), generated });
  });
}
