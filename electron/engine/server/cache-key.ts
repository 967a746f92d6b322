import { digestOf } from '../system/digest';

const shapesModules = (flag: string) => /^(--macro|--remap|-w|--?(swf|java|net)-lib(-extern)?)$/.test(flag);

/**
 * The compiler keeps one cache for each set of defines, and would reuse a module from another class path, or one typed
 * under other init macros. This name, as a define, gives each such setup a cache of its own.
 */
export function cacheNameOf(cwd: string, args: readonly string[], classPaths: readonly string[]): string {
  const setup = args.filter((_, index) => shapesModules(args[index - 1] ?? ''));
  return digestOf(JSON.stringify([cwd, setup, classPaths]), 12);
}

/** Each request gets a new macro interpreter, as a cold build does, so no variable of a macro outlives it. */
export const cacheArguments = (name: string): string[] => ['-D', `haft_cache=${name}`, '-D', 'no-macro-cache'];
