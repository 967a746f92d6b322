import { basename, join, resolve } from 'node:path';
import { defineFlags } from '../../../../shared/hxml';
import { isCommand, type Section } from './sections';
import { meaningOf, type Option } from './tokens';

export interface Target {
  /** As the flag spells it, such as `js`; `interp` for the interpreter. */
  platform?: string;
  /** Absolute. */
  output?: string;
  main?: string;
}

const targetFlag = /^--?(js|lua|swf|neko|php|cpp|cppia|cs|java|jvm|python|hl|as3)$/;

const isCustomTarget = ({ text }: Option) => text === '--custom-target' || text === '-custom';
export const isTargetFlag = (option: Option): boolean => targetFlag.test(option.text) || isCustomTarget(option);

/** Haxe 5's custom target is written as `NAME` or `NAME=PATH`. */
function partsOfTarget(flag: Option): { platform: string; path?: string } {
  if (!isCustomTarget(flag)) return { platform: flag.text.replace(/^-+/, ''), path: meaningOf(flag) };
  const [platform = '', path] = meaningOf(flag).split(/=(.*)/s);
  return { platform, path };
}

/** A target or a description, which writes into `folder` instead. */
export function writingInto(folder: string, flag: Option): Option {
  const { platform, path } = partsOfTarget(flag);
  if (path === undefined) return flag;
  const moved = join(folder, basename(path).replace(/^\.*$/, 'out'));
  return { ...flag, value: isCustomTarget(flag) ? `${platform}=${moved}` : moved, expanded: undefined };
}
export const isMain = ({ text }: Option): boolean => /^(--?main|-m)$/.test(text);
export const isDescription = ({ text }: Option): boolean => /^--?(xml|json)$/.test(text);
export const isDebugFlag = ({ text }: Option): boolean => /^--?debug$/.test(text);
export const isInterpretFlag = ({ text }: Option): boolean => text === '--interp' || text === '-x';

export const ownOption = (text: string, value?: string): Option => ({ text, value, origin: 'Haft', within: [] });

/** A dash and an underscore are the same to the compiler. */
const defineName = (define: string) => define.replace(/=.*/s, '').replaceAll('_', '-');

/** The value of the last `-D NAME=VALUE`; empty for a define without one. */
export function definedValue({ options }: Section, name: string): string | undefined {
  const isNamed = (option: Option) =>
    defineFlags.has(option.text) && defineName(meaningOf(option)) === defineName(name);
  const last = options.findLast(isNamed);
  return last && meaningOf(last).replace(/^[^=]*=?/, '');
}

export const defines = (section: Section, name: string): boolean => definedValue(section, name) !== undefined;

export function targetOf({ options, run, cwd }: Section): Target {
  const named = options.findLast((option) => isMain(option) || option.text === '-x');
  const main = run[1] ?? (named && meaningOf(named));
  if (run.length > 0 || options.some(isInterpretFlag)) return { platform: 'interp', main };
  const flag = options.find(isTargetFlag);
  if (!flag) return { main };
  const { platform, path } = partsOfTarget(flag);
  return { platform, output: path === undefined ? undefined : resolve(cwd, path), main };
}

/** What hxcpp calls a section's program, without an extension. */
export function cppProgramOf(section: Section, isDebug = section.options.some(isDebugFlag)): string {
  const [file, part] = ['HAXE_OUTPUT_FILE', 'HAXE_OUTPUT_PART'].map((name) => definedValue(section, name));
  return file || `${part || (targetOf(section).main ?? '').split('.').at(-1)}${isDebug ? '-debug' : ''}`;
}

/** The same section, for typing alone: it runs no command and no program, and writes no file. */
export function withoutEffects<Kind extends Section>(section: Kind): Kind {
  const { platform, main } = targetOf(section);
  const kept = section.options.filter((option) => !isCommand(option) && !isDescription(option));
  const options =
    platform === 'interp'
      ? [
          ...kept.filter((option) => !isInterpretFlag(option) && !isMain(option)),
          ...(main ? [ownOption('-main', main)] : []),
          ownOption('--interp'),
        ]
      : kept;
  return { ...section, options: [...options, ownOption('--no-output')], run: [], unread: undefined };
}
