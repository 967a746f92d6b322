import { digestOf } from '../system/digest';

const shapesModules = (flag: string) => /^(--macro|--remap|-w|--?(swf|java|net)-lib(-extern)?)$/.test(flag);

/**
 * The compiler keeps one cache for each set of defines, and would reuse a module from another class path, or one typed
 * under other init macros. This define gives each such setup a cache of its own.
 */
export function cacheKey(cwd: string, args: readonly string[], classPaths: readonly string[]): string[] {
  const setup = args.filter((_, index) => shapesModules(args[index - 1] ?? ''));
  return ['-D', `haft_cache=${digestOf(JSON.stringify([cwd, setup, classPaths]), 12)}`];
}
