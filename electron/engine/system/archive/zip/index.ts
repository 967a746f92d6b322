import { pacer } from '../../pace';
import { hasTwins } from '../../paths';
import type { TreeWriter } from '../tree-writer';
import type { Batch } from './batch';
import { FileBytes } from './bytes';
import { readInChunks, readInOnePiece, type ZipEntry } from './entry';
import { readTable } from './table';
import { mostThreads, writeOnThread } from './threads';

/** The largest entry that is inflated in one piece: here, where it holds up all else, and on another thread. */
const onePieceBytes = { here: 1 << 20, onThread: 12 << 20 };
/** What one more file costs, counted as bytes. */
const fileWeight = 1 << 14;
const batchWeight = 2 << 20;
/** Below this, starting a thread takes longer than the work. */
const weightForThreads = 8 << 20;

type File = Batch['files'][number];

const bulkOf = ({ size, packedSize }: ZipEntry) => Math.max(size, packedSize);
const isLink = (entry: ZipEntry) => (entry.mode & 0o170000) === 0o120000 && bulkOf(entry) < 4096;

class Unzipping {
  private readonly pace = pacer();
  private readonly failures: unknown[] = [];

  constructor(
    private readonly zip: FileBytes,
    private readonly writer: TreeWriter,
    private readonly signal: AbortSignal,
  ) {}

  async inOrder(entries: readonly ZipEntry[]): Promise<void> {
    for (const entry of entries) {
      const file = this.admit(entry);
      if (file) await this.writeHere(file);
      await this.giveWay();
    }
  }

  /** This thread checks names and makes folders. The others inflate, check, hash and write. */
  async onThreads(entries: readonly ZipEntry[], distFolder: string): Promise<void> {
    const write = async (files: File[]) => {
      const fits = files.every(({ entry }) => bulkOf(entry) <= onePieceBytes.onThread);
      const outcome = fits ? await writeOnThread(distFolder, { archive: this.zip.file, files }) : undefined;
      if (!outcome) for (const file of files) await this.writeHere(file).then(() => this.giveWay());
      else if ('failure' in outcome) throw this.writer.explain(Object.assign(new Error(), outcome.failure));
      else for (const [index, { path }] of files.entries()) this.writer.note(path, outcome.hashes[index] ?? '');
    };
    // The large go first, so that the threads end together.
    const isLarge = (entry: ZipEntry) => bulkOf(entry) > batchWeight;
    const large = entries.filter(isLarge).sort((a, b) => b.size - a.size);
    const batches = this.batchesOf([...large, ...entries.filter((entry) => !isLarge(entry))]);
    const lane = async () => {
      for (const files of batches) await write(files).then(() => this.giveWay());
    };
    // Two for each thread, so that none waits for this one. All must have stopped before the folder is removed.
    await Promise.all(
      Array.from({ length: 2 * mostThreads }, () => lane().catch((error) => this.failures.push(error))),
    );
    if (this.failures.length > 0) throw this.failures[0];
  }

  private *batchesOf(entries: readonly ZipEntry[]): Generator<File[]> {
    let files: File[] = [];
    let weight = 0;
    for (const entry of entries) {
      const file = this.admit(entry);
      if (file) files.push(file);
      weight += bulkOf(entry) + fileWeight;
      if (weight < batchWeight) continue;
      yield files;
      [files, weight] = [[], 0];
    }
    yield files;
  }

  /** Deals with a folder or a link, and gives the place of a file. */
  private admit(entry: ZipEntry): File | undefined {
    if (/[\\/]$/.test(entry.name)) this.writer.addFolder(entry.name);
    else if (isLink(entry)) this.writer.addLink(entry.name, readInOnePiece(this.zip, entry).toString());
    else return { entry, path: this.writer.placeFile(entry.name, entry.size) };
    return undefined;
  }

  private async writeHere({ entry, path }: File): Promise<void> {
    const output = this.writer.openFile(path, entry.mode);
    try {
      if (bulkOf(entry) <= onePieceBytes.here) return output.write(readInOnePiece(this.zip, entry));
      for await (const chunk of readInChunks(this.zip, entry)) {
        output.write(chunk);
        await this.giveWay();
      }
    } finally {
      output.close();
    }
  }

  private async giveWay(): Promise<void> {
    await this.pace();
    this.signal.throwIfAborted();
    if (this.failures.length > 0) throw this.failures[0];
  }
}

/** Of two entries for one file the later must win, on a file system that ignores letter case too. */
const needsOrder = (entries: readonly ZipEntry[], writer: TreeWriter) =>
  hasTwins(entries.map(({ name }) => writer.pathOf(name)));

/** With `distFolder`, where the threads' script is, a large zip is unpacked on several cores. */
export async function unpackZip(
  file: string,
  writer: TreeWriter,
  signal: AbortSignal,
  distFolder?: string,
): Promise<void> {
  const zip = new FileBytes(file);
  try {
    const entries = await readTable(zip, writer);
    const weight = entries.reduce((sum, { size }) => sum + size + fileWeight, 0);
    const unzipping = new Unzipping(zip, writer, signal);
    if (distFolder && weight > weightForThreads && !needsOrder(entries, writer))
      await unzipping.onThreads(entries, distFolder);
    else await unzipping.inOrder(entries);
  } finally {
    zip.close();
  }
}
