import { basename, resolve } from 'node:path';
import { errorCode, HaftError } from '../../../../shared/errors';
import { unquote } from '../../../../shared/hxml';
import { isFolder } from '../../system/paths';
import type { ProjectFolder } from '../scope';
import { commandLineTokens, flatten, isInclude, meaningOf, type Option, type ReadHxml, TokenStream } from './tokens';

/** One compilation: what stands between two `--next`, with hxml files read in but libraries not yet. */
export interface Section {
  cwd: string;
  options: Option[];
  /** `--run CLASS` and the program's own arguments, untouched. */
  run: string[];
  /** It begins wherever the section before it ended. */
  continues?: boolean;
  /** All from a file or folder that an earlier section may still write. The compiler reads these words itself. */
  unread?: { words: string[]; problem?: HaftError };
}

export const isCommand = ({ text }: Option): boolean => /^--?cmd$/.test(text);

/** The compiler does `cd` itself, so it lasts. */
function folderAfter({ cwd, options }: Section): string {
  const commands = options.filter(isCommand).map((option) => unquote(meaningOf(option)));
  return commands.reduce((from, command) => (/^cd ./.test(command) ? resolve(from, command.slice(3)) : from), cwd);
}

/** For describing files instead of building them: a faulty include is reported and passed over. */
export interface Lenience {
  read: ReadHxml;
  onProblem(file: string, error: unknown): void;
}

/** Splits compiler arguments into sections. `files` gathers the hxml files that were asked for. */
export function splitSections(
  scope: ProjectFolder & { version?: string },
  args: readonly string[],
  startFolder: string,
  files = new Set<string>(),
  lenience?: Lenience,
): Section[] {
  const stream = new TokenStream(scope, commandLineTokens(scope, args, startFolder), files, lenience?.read);
  const startsAfresh = /^[5-9]\./.test(scope.version ?? '');
  const sections: Section[] = [];
  const earlierCommands: string[] = [];
  let cwd = startFolder;
  let prefix = { options: [] as Option[], cwd };
  let options: Option[] = [];
  let hasMoved = false;

  const endSection = (tail: Partial<Section> = {}) => {
    const each = tail.unread && prefix.options.length > 0 ? [{ text: '--each', origin: 'Haft', within: [] }] : [];
    const continues = sections.length > 0 && !hasMoved && !startsAfresh;
    const section = { cwd, options: [...prefix.options, ...each, ...options], run: [], continues, ...tail };
    sections.push(section);
    for (const option of section.options) if (isCommand(option)) earlierCommands.push(meaningOf(option));
    cwd = startsAfresh ? prefix.cwd : folderAfter(section);
    options = [];
    hasMoved = false;
  };
  const leaveRest = (option: Option, problem?: HaftError) =>
    endSection({ unread: { words: flatten([option, ...stream.rest()]), problem } });
  const follow = (option: Option) => {
    if (isInclude(option)) return stream.include(resolve(cwd, option.text), option, cwd);
    const folder = resolve(cwd, option.value ?? '');
    if (!lenience && !isFolder(folder))
      throw new HaftError(
        'bad-cwd',
        `${option.origin}: ${folder} is not a folder.`,
        `Correct the ${option.text} line.`,
      );
    [cwd, hasMoved] = [folder, true];
  };

  for (let option = stream.next(); option; option = stream.next()) {
    const { text } = option;
    if (!lenience && isInclude(option) && earlierCommands.some((command) => writes(command, basename(text)))) {
      leaveRest(option);
      return sections;
    }
    if (isInclude(option) || text === '--cwd' || text === '-C') {
      try {
        follow(option);
      } catch (error) {
        if (lenience && errorCode(error) !== 'hxml-too-large') {
          const isAskersFault = ['hxml-missing', 'hxml-cycle'].includes(errorCode(error) ?? '');
          lenience.onProblem((isAskersFault && option.within.at(-1)) || resolve(cwd, text), error);
          continue;
        }
        if (sections.length === 0 || !['hxml-missing', 'bad-cwd'].includes(errorCode(error) ?? '')) throw error;
        leaveRest(option, error as HaftError);
        return sections;
      }
    } else if (text === '--run') {
      endSection({ run: flatten([option, ...stream.rest()]) });
      return sections;
    } else if (text === '--each') [prefix, options] = [{ options, cwd }, []];
    else if (text !== '--next') options.push(option);
    else if (options.length > 0 || (hasMoved && prefix.options.length > 0)) endSection();
  }
  // After a last `--each` or `--next`, the compiler builds the prefix alone.
  if (options.length + prefix.options.length > 0) endSection();
  return sections;
}

/** A command that names an hxml file, other than to build it, is taken to write it. */
const writes = (command: string, name: string) => command.includes(name) && !/^(npx )?haxe [^>|&;]*$/.test(command);
