import { hasTwins } from '../paths';
import { contentsDigest, filesThatCount } from './digest';
import { hashTree, type Listing, linkTarget, type WrittenHashes, writtenBelow } from './listing';

/** What is known of a downloaded folder. Records of Haft 0.1.0 have only `files`. */
export interface Recorded {
  /** What the folder should hold now. */
  files: Listing;
  /** The digest of what arrived, before any script ran. */
  contents?: string;
  /** What arrived, where that is not `files`: a script has run, or this system cannot hold it as it was packed. */
  arrived?: Listing;
  /** The files that its own script added. */
  generated?: string[];
  /** It was locked as it was, since its source could not be asked. */
  isOnlyCopy?: boolean;
}

export type Integrity = Recorded & { contents: string };

/** Describes a fresh download. What was hashed while it was unpacked is not read again. */
export async function integrityOf(root: string, written: WrittenHashes): Promise<Integrity> {
  const noted = writtenBelow(root, written);
  const names = Object.keys(noted);
  const links = Object.values(noted).filter((hash) => linkTarget(hash) !== undefined).length;
  if (names.length > 0 && links === 0 && !hasTwins(names)) return { files: noted, contents: contentsDigest(noted) };
  const files = await hashTree(root);
  // Of a git checkout, only links are noted.
  const arrived = links === names.length ? { ...files, ...noted } : noted;
  return { files, contents: contentsDigest(arrived), arrived: names.length > 0 ? arrived : undefined };
}

/** A download in a scratch folder, ready for its final name. */
export interface Staged {
  root: string;
  integrity: Integrity;
}

export const downloadedFiles = ({ files, arrived }: Recorded): Listing => arrived ?? files;

/** An added file is usually a build's output. These are not: they can change what is compiled. */
const isHaxeSource = (name: string): boolean => /\.(hx|hxml)$|(^|\/)haxelib\.json$/i.test(name);

/** How a folder's files differ from what it should hold, such as `src/A.hx is changed`. */
export function differences(actual: Listing, { files, generated = [] }: Recorded): string[] {
  const [found, wanted] = [filesThatCount(actual), filesThatCount(files)];
  const byName = new Map([...found].map(([name, hash]) => [name.normalize(), hash]));
  const changes = [...wanted].flatMap(([name, hash]) => {
    const held = byName.get(name.normalize());
    // lix leaves out an archive's links.
    const isLink = !Object.hasOwn(files, name) || files[name] !== hash;
    if (held === undefined) return isLink ? [] : `${name} is missing`;
    return held === hash ? [] : `${name} is changed`;
  });
  const known = new Set([...wanted.keys(), ...generated].map((name) => name.normalize()));
  const added = [...byName.keys()].filter((name) => isHaxeSource(name) && !known.has(name));
  return [...changes, ...added.map((name) => `${name} is added`)];
}
