import { splitLines } from '../../../../shared/hxml';
import { splitWords } from '../../../../shared/words';
import type { Clue, ClueSource } from './clue';
import { exactVersion, gitVersion } from './clue';

const comment = /^\s*@?(#|::|\/\/|rem\s|echo\s)/i;

function clueOf(command: string): Omit<Clue, 'by'>[] {
  const [verb, named = '', ...rest] = splitWords(command).filter((word) => !word.startsWith('-'));
  const [name = '', inName] = named.split(':');
  if (!/^[\w.-]+$/.test(name) || /^all$|\.(hxml|json|zip)$/.test(name)) return [];
  if (verb === 'install' || verb === 'set') return [{ name, version: exactVersion(inName ?? rest[0]) }];
  const [url = '', ref, subfolder] = rest;
  // Only a run could tell what a variable holds.
  if (verb !== 'git' || !/^((https?|git|ssh):\/\/|git@)/.test(url) || /[$%]/.test(rest.join())) return [];
  return [{ name, version: gitVersion(url, ref), subfolder }];
}

/** What the `haxelib install`, `set` and `git` commands in these lines ask for, in their order. */
const commandsIn = (lines: readonly string[]): Omit<Clue, 'by'>[] =>
  lines
    .filter((line) => !comment.test(line))
    .flatMap((line) => [...line.matchAll(/\bhaxelib(?:\.exe)?[ \t]+((?:(?!\s#|\s\d>)[^&;|<>)`])+)/gi)])
    .flatMap(([, command = '']) => clueOf(command.replace(/^([^"']*)["'],?\s*$/, '$1')));

/** In a script, the last command that names a version decides. */
export const commandsOfScript = (text: string): Omit<Clue, 'by'>[] =>
  commandsIn(splitLines(text.replace(/[\\^]\r?\n/g, ' ')))
    .filter(({ version }) => version)
    .reverse();

export const scripts: ClueSource = {
  matches: (path) => /\.(hxml|sh|bash|command|bat|cmd|ps1)$|(^|\/)(makefile|dockerfile|justfile)$/i.test(path),
  read: commandsOfScript,
};

/** A guide gives the usual way first, and then others. Only its code counts, since prose runs on after a command. */
export const guides: ClueSource = {
  matches: (path) =>
    /^([^/]+\/)?(readme|build(ing)?|compil(e|ing)|install\w*|setup|contributing)(\.(md|markdown|txt|adoc|rst))?$/i.test(
      path,
    ),
  read: (text) =>
    commandsIn(
      splitLines(text).flatMap(
        (line) => /^[\s$>*\d.-]*((sudo )?haxelib\s[^`]*)$/.exec(line)?.[1] ?? line.match(/(?<=`)haxelib\s[^`]*/g) ?? [],
      ),
    ),
};
