import { contentsDigest } from './digest';
import { hashTree, type Listing, targetOf, type WrittenHashes, writtenBelow } from './listing';

/** What is known of a downloaded folder. Records of Haft 0.1.0 have only `files`. */
export interface Recorded {
  /** What the folder should hold now. */
  files: Listing;
  /** The digest of what arrived, before any script ran. */
  contents?: string;
  /** What arrived, where that is not `files`: a script has run, or this system cannot hold it as it was packed. */
  arrived?: Listing;
  /** Haxe sources that its own script added. */
  generated?: string[];
}

export type Arrival = Recorded & { contents: string };

/** Describes a fresh download. What was hashed while it was unpacked is not read again. */
export async function describeArrival(root: string, written: WrittenHashes): Promise<Arrival> {
  const noted = writtenBelow(root, written);
  const names = Object.keys(noted);
  const links = Object.values(noted).filter((hash) => targetOf(hash) !== undefined).length;
  const hasTwins = new Set(names.map((name) => name.normalize().toLowerCase())).size < names.length;
  if (names.length > 0 && links === 0 && !hasTwins) return { files: noted, contents: contentsDigest(noted) };
  const files = await hashTree(root);
  // Of a git checkout, only links are noted.
  const arrived = links === names.length ? { ...files, ...noted } : noted;
  return { files, contents: contentsDigest(arrived), arrived: names.length > 0 ? arrived : undefined };
}
