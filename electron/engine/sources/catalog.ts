import type { ReleaseNote } from '../../../shared/pins/changes';
import type { Pin } from '../../../shared/pins/pin';
import type { HaxelibSource, Source } from '../../../shared/pins/source';
import type { Manifest } from '../formats/manifest';
import type { PinEntry, PinFolder } from '../project/pins';
import type { Commit, RepositorySource } from './history';

/** A library on this machine. */
export interface CatalogLibrary {
  /** With its version or its commit. */
  source: Source;
  /** Its folder in the cache, as a pin names it. */
  into: string;
  /** Where its files are now. */
  root: string;
}

/** All that the resolver knows of the outside, so that a test can give it a table. */
export interface Catalog {
  /** Newest first. */
  releases(source: HaxelibSource): Promise<ReleaseNote[]>;
  website(source: HaxelibSource): Promise<string>;
  /** What the tip of its branch has been, newest first. */
  commits(source: RepositorySource): Promise<Commit[]>;
  /** Gives a source its version or its commit. */
  exact(source: Source): Promise<Source>;
  /** With `pin`, the source is exact, and the pin names the folder. */
  fetch(source: Source, pin?: Pin): Promise<CatalogLibrary>;
  /** What a fetched library says of itself, and the pins that it ships. `subfolder` is read as haxelib reads it. */
  read(library: CatalogLibrary, name: string, subfolder?: string): { manifest: Manifest; shipped?: PinFolder };
  /** The manifest of a pinned library, if that needs no download. */
  installed(pin: PinEntry): Manifest | undefined;
}
