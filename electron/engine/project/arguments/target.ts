import { resolve } from 'node:path';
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

export const isTargetFlag = ({ text }: Option): boolean => targetFlag.test(text);
export const isMain = ({ text }: Option): boolean => /^(--?main|-m)$/.test(text);
export const isDescription = ({ text }: Option): boolean => /^--?(xml|json)$/.test(text);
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
  return flag ? { platform: flag.text.replace(/^-+/, ''), output: resolve(cwd, meaningOf(flag)), main } : { main };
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
