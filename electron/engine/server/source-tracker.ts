import { readFileSync } from 'node:fs';
import { haxeSources } from '../project/haxe-sources';
import { hasChangedSince } from '../system/inputs';
import { stampOf, walk } from '../system/walk';

interface Source {
  stamp: string;
  /** Kept if it changed so shortly before it was stamped that another change could leave the same stamp. */
  text?: string;
}

export interface SourceChanges {
  /** What the server must forget. */
  changed: string[];
  /** A new file can shadow a module or change what a name means, and nothing tells the server which. */
  hasNewFiles: boolean;
}

// FAT keeps times in steps of two seconds.
const coarsestClockMilliseconds = 2000;

function textOf(file: string): string {
  try {
    return readFileSync(file, 'latin1');
  } catch {
    return '';
  }
}

const isCurrent = (file: string, { stamp, text }: Source) =>
  stampOf(file) === stamp && (text === undefined || text === textOf(file));

/** Tells which sources have changed. The compiler goes by whole seconds, so it misses an edit soon after a build. */
export class SourceTracker {
  private readonly roots = new Map<string, Set<string>>();
  private readonly sources = new Map<string, Source>();

  /** Looks at these class paths, and at all that were given before. */
  scan(classPaths: readonly string[]): SourceChanges {
    const changed = [...this.sources].flatMap(([file, source]) => (isCurrent(file, source) ? [] : file));
    let hasNewFiles = false;
    for (const root of new Set([...this.roots.keys(), ...classPaths])) {
      const before = this.roots.get(root);
      const { files } = walk(root, haxeSources);
      this.roots.set(root, new Set(files));
      hasNewFiles ||= files.some((file) => before && !before.has(file));
      for (const file of files) if (!this.sources.has(file)) this.look(file);
    }
    for (const [file, { text }] of this.sources) if (text !== undefined || changed.includes(file)) this.look(file);
    return { changed, hasNewFiles };
  }

  /** Follows what a build turned out to use. A file that has changed since the build began counts as changed. */
  follow(files: readonly string[], classPaths: readonly string[], buildBeganAt: number): void {
    for (const root of classPaths)
      if (!this.roots.has(root)) this.roots.set(root, new Set(walk(root, haxeSources).files));
    for (const file of files.filter((each) => !this.sources.has(each)))
      if (hasChangedSince(file, buildBeganAt)) this.sources.set(file, { stamp: 'unknown' });
      else this.look(file);
  }

  /** Whether a source has changed since the last scan, which the next one will still report. */
  hasChanges(): boolean {
    return (
      [...this.sources].some(([file, source]) => !isCurrent(file, source)) ||
      [...this.roots].some(([root, known]) => walk(root, haxeSources).files.length !== known.size)
    );
  }

  private look(file: string): void {
    const isRecent = hasChangedSince(file, Date.now() - coarsestClockMilliseconds);
    this.sources.set(file, { stamp: stampOf(file), text: isRecent ? textOf(file) : undefined });
  }
}
