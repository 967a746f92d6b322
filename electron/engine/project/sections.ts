import { resolve } from 'node:path';
import { HaftError } from '../../../shared/errors';
import { isFolder } from '../system/paths';
import { commandLineTokens, flatten, isInclude, type Option, TokenStream } from './arguments';
import type { Scope } from './scope';

/** One run of the compiler: what stands between two `--next`, with hxml files read in but libraries not yet. */
export interface Section {
  cwd: string;
  options: Option[];
  /** `--run CLASS` and the program's own arguments, untouched. */
  run: string[];
}

/** Splits compiler arguments into sections. `files` gathers the hxml files that were read. */
export function splitSections(
  scope: Scope,
  args: readonly string[],
  startFolder: string,
  files = new Set<string>(),
): Section[] {
  const stream = new TokenStream(scope, commandLineTokens(scope, args, startFolder), files);
  const sections: Section[] = [];
  let cwd = startFolder;
  let prefix: Option[] = [];
  let options: Option[] = [];
  let run: string[] = [];
  let isLastSection = false;
  const endSection = () => {
    if (options.length + run.length > 0) sections.push({ cwd, options: [...prefix, ...options], run });
    options = [];
  };

  for (let option = stream.next(); option; option = stream.next()) {
    const { text, value = '' } = option;
    if (isInclude(option)) stream.include(resolve(cwd, text), option, cwd);
    else if (text === '--run') run = flatten([option, ...stream.rest()]);
    else if (text === '--cwd' || text === '-C') {
      cwd = resolve(cwd, value);
      if (!isFolder(cwd))
        throw new HaftError('bad-cwd', `${option.origin}: ${cwd} is not a folder.`, `Correct the ${text} line.`);
    } else if (text === '--next' && !isLastSection) endSection();
    else if (text === '--each' && !isLastSection) [prefix, options] = [options, []];
    else {
      isLastSection ||= text === '-x';
      options.push(option);
    }
  }
  endSection();
  return sections;
}
