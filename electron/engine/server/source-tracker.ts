import { readFileSync } from 'node:fs';
import { haxeSources } from '../project/haxe-sources';
import { digestOf } from '../system/digest';
import { isOwnFolder, stampOf, walk } from '../system/walk';

interface Source {
  stamp: string;
  /** It changed so shortly before it was stamped that another change could leave the same stamp. */
  isRecent: boolean;
  text: string;
}

export interface SourceChanges {
  /** What the server must forget. */
  changed: string[];
  /** A new file can shadow a module or change what a name means, and nothing tells the server which. */
  hasNewFiles: boolean;
}

// FAT keeps times in steps of two seconds.
const coarsestClockMilliseconds = 2000;
const usesMacros = /\bmacro\b/;
const readsOutside =
  /\b(File|FileSystem|Process|Http)\b|\bSys\.(getEnv|environment|command|time)\b|\bDate\.now\b|\bregisterModuleDependency\b/;

function textOf(file: string): string {
  try {
    return readFileSync(file, 'latin1');
  } catch {
    return '';
  }
}

const stampOfTree = (path: string) =>
  digestOf(
    [path, ...walk(path, { enters: isOwnFolder, takes: () => true }).files].map((file) => file + stampOf(file)).join(),
  );

/** Tells which sources have changed. The compiler goes by whole seconds, so it misses an edit soon after a build. */
export class SourceTracker {
  private readonly roots = new Map<string, Map<string, Source>>();
  private readonly inputStamps = new Map<string, string>();
  /** Modules with macros that look at the world outside, whose results must not be cached. */
  readonly impureMacros = new Set<string>();

  /** Looks at these class paths, and at all that were given before. A change of an input counts as one of every source. */
  scan(classPaths: readonly string[], inputs: readonly string[] = []): SourceChanges {
    // A module that embeds or lists assets need not say so: `@:bitmap("a.png")` is enough.
    const hasNewInputs = inputs.filter((path) => this.hasChanged(path)).length > 0;
    const changed = new Set<string>();
    let hasNewFiles = false;
    for (const root of new Set([...this.roots.keys(), ...classPaths])) {
      const before = this.roots.get(root);
      const now = new Map(walk(root, haxeSources).files.map((file) => [file, this.look(file, before?.get(file))]));
      this.roots.set(root, now);
      if (!before) continue;
      for (const [file, { text }] of before) if (hasNewInputs || now.get(file)?.text !== text) changed.add(file);
      hasNewFiles ||= [...now.keys()].some((file) => !before.has(file));
    }
    return { changed: [...changed], hasNewFiles };
  }

  /** Whether a source has changed since the last scan, which the next one will still report. */
  hasChanges(): boolean {
    return [...this.roots].some(([root, known]) => {
      const { files } = walk(root, haxeSources);
      return files.length !== known.size || files.some((file) => known.get(file)?.stamp !== stampOf(file));
    });
  }

  private hasChanged(input: string): boolean {
    const before = this.inputStamps.get(input);
    this.inputStamps.set(input, stampOfTree(input));
    return before !== this.inputStamps.get(input);
  }

  private look(file: string, known: Source | undefined): Source {
    const stamp = stampOf(file);
    if (known?.stamp === stamp && !known.isRecent) return known;
    const isRecent = Date.now() - Number(stamp.split(':')[3]) < coarsestClockMilliseconds;
    const text = textOf(file);
    if (usesMacros.test(text) && readsOutside.test(text)) this.impureMacros.add(file);
    else this.impureMacros.delete(file);
    return { stamp, isRecent, text };
  }
}
