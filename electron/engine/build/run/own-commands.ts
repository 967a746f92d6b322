import { basename, extname, relative } from 'node:path';
import { unquote } from '../../../../shared/hxml';
import type { Section } from '../../project/arguments/sections';
import { isCommand } from '../../project/arguments/sections';
import { cppProgramOf, targetOf } from '../../project/arguments/target';
import type { Option } from '../../project/arguments/tokens';
import { meaningOf } from '../../project/arguments/tokens';
import { withForwardSlashes } from '../../system/paths';

// Whether a `--cmd` line runs what a section has built.

const runtimes = 'node|nodejs|deno|bun|phantomjs|neko|hl|python3?|lua|luajit|php|java|mono|dotnet|wine';
const startsRuntime = new RegExp(`(?:^|&&|;)\\s*(${runtimes})\\s`);
const onlyChecksSyntax = /\b(node(js)? +(--check|-c)|deno +check|php +-l|python3? +-m +py_compile) [^&;]*/g;
const startsRunner = /(^|&&|;|npx )\s*(\S*\/)?(mocha|jest|karma|vitest|playwright|npm (run )?test|haxelib run munit)\b/;

export const lineOf = (option: Option): string => unquote(meaningOf(option)).replaceAll('\\', '/');

function mentions(line: string, path: string): boolean {
  const escaped = path.replace(/\.n$/, '').replace(/\W/g, '\\$&');
  return new RegExp(`(^|[\\s"'/=])${escaped}${path.endsWith('.n') ? '(\\.n)?' : ''}($|[\\s"'/;&])`).test(line);
}

/** The sections whose output a command names. After a `cd`, it has only the last part of the path. */
export function sectionsNamedBy<Kind extends Section>(command: Option, sections: readonly Kind[]): Kind[] {
  const namedAs = (spell: (output: string, cwd: string) => string | false) =>
    sections.filter((section) => {
      const { output } = targetOf(section);
      const path = output && spell(output, section.cwd);
      return path && mentions(lineOf(command), path);
    });
  const whole = namedAs((output, cwd) => withForwardSlashes(relative(cwd, output)));
  return whole.length > 0 ? whole : namedAs((output) => extname(output) !== '' && basename(output));
}

/** The program that a command needs in order to run an output, such as `node`. */
export const runtimeOf = (command: Option): string | undefined => startsRuntime.exec(lineOf(command))?.[1];

export function runsOutputOf(command: Option, section: Section): boolean {
  const { platform } = targetOf(section);
  const line = lineOf(command).replace(onlyChecksSyntax, '');
  const isNamed = sectionsNamedBy(command, [section]).length > 0;
  const startsProgram = new RegExp(
    `(^|&&|;)\\s*"?(\\S*/)?${cppProgramOf(section, false).replace(/\W/g, '\\$&')}(-debug)?(\\.exe)?"?(\\s|$)`,
  );
  if (platform === 'cpp') return startsProgram.test(line);
  // In `node minify.js out.js`, the output is only an argument.
  const program =
    line
      .split(startsRuntime)
      .at(-1)
      ?.split(/\s+/)
      .find((word) => !/^(-|run$|$)/.test(word)) ?? '';
  const isProgram =
    isNamed &&
    startsRuntime.test(line) &&
    sectionsNamedBy({ ...command, value: program, expanded: undefined }, [section]).length > 0;
  return isProgram || (platform === 'js' && startsRunner.test(line));
}

/** The program's arguments, if a command does nothing but run it in the usual way. */
export function plainRunArguments(command: Option, section: Section): string[] | undefined {
  const start = targetOf(section).platform === 'cpp' ? '' : '(?:node|nodejs|neko|hl|python3?|lua|php|java -jar) +';
  const [, rest] = new RegExp(`^${start}[\\w.][\\w./-]*((?: +[\\w./=:,-]+)*)$`).exec(lineOf(command)) ?? [];
  return rest !== undefined && runsOutputOf(command, section) ? rest.split(' ').filter(Boolean) : undefined;
}

export const withCommands = <Kind extends Section>(section: Kind, keeps: (command: Option) => boolean): Kind => ({
  ...section,
  options: section.options.filter((option) => !isCommand(option) || keeps(option)),
});
