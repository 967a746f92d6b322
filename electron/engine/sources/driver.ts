import type { Source } from '../../../shared/pins/source';
import type { Context } from '../storage/context';
import type { WrittenHashes } from '../system/contents/listing';
import type { Progress } from '../system/tasks';

export interface FetchRequest {
  scratch: string;
  progress: Progress;
  /** Picks the library's root within an unpacked archive. */
  chooseRoot(unpacked: string): string;
  hashes?: WrittenHashes;
  /** Told why a repository's submodules or LFS files were left out. */
  onIncomplete(message: string): void;
}

/** What Haft needs to know about one kind of source. */
export interface SourceDriver<Kind extends Source> {
  /** Makes the source exact: a published version, or a commit. */
  pin(context: Context, source: Kind, signal?: AbortSignal): Promise<Kind>;
  /** Puts the library somewhere in `scratch`, and gives its root. */
  fetch(context: Context, source: Kind, request: FetchRequest): Promise<string>;
  /** The last part of a pinned source's folder in lix's cache. */
  cacheTail(source: Kind): string;
  /** The library's name when it has no manifest. */
  fallbackName(source: Kind): string;
}

/** lix's way of making text safe as a folder's name. */
export const escapeForFolder = (text: string): string => text.replace(/[!#$&'()*+,/:;=?@[\]]/g, '_');
