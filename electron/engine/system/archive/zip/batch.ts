import { createFile } from '../output-file';
import { FileBytes } from './bytes';
import { readInOnePiece, type ZipEntry } from './entry';

/** Files to write, whose names have been checked and whose folders exist. */
export interface Batch {
  archive: string;
  files: { entry: ZipEntry; path: string }[];
}

/** The SHA-256 of each file, or what a thread can tell of an error. */
export type BatchOutcome = { hashes: string[] } | { failure: NodeJS.ErrnoException };

export function writeBatch({ archive, files }: Batch): BatchOutcome {
  let zip: FileBytes | undefined;
  try {
    zip = new FileBytes(archive);
    const hashes: string[] = [];
    for (const { entry, path } of files) {
      const bytes = readInOnePiece(zip, entry);
      const output = createFile(path, entry.mode);
      try {
        output.write(bytes);
      } finally {
        hashes.push(output.close());
      }
    }
    return { hashes };
  } catch (error) {
    const { name, message, code, syscall, path } = error as NodeJS.ErrnoException;
    return { failure: { name, message, code, syscall, path } };
  } finally {
    zip?.close();
  }
}
