import { HaftError } from '../../../shared/errors';
import { listWords } from '../../../shared/format';
import { librariesIn, libraryFlags, parseHxml } from '../../../shared/hxml';
import { nameKey } from '../../../shared/pins/pin';
import { fileToChange } from '../system/paths';
import { lineEndOf, readEditable } from '../system/text';
import type { Dependency } from './demands';
import type { Draft } from './draft';

const linesWithEnds = (text: string) => text.split(/(?<=\n|\r(?!\n))/);

/** Adds `-lib` lines to the part of an hxml file that its first build sees, after those that it has. */
export function withLibraryLines(text: string, file: string, names: readonly string[]): string {
  const options = parseHxml(text, file);
  const end = options.findIndex(({ word }) => ['--next', '--each', '--run', '-x'].includes(word));
  const first = end < 0 ? options : options.slice(0, end);
  const present = new Set(librariesIn(first).map(({ name }) => nameKey(name)));
  const last = first.findLast(({ word, value }) => libraryFlags.has(word) && value !== undefined);
  const added = names.filter((name) => !present.has(nameKey(name))).map((name) => `${last?.word ?? '-lib'} ${name}`);
  if (added.length === 0) return text;
  const lines = linesWithEnds(text);
  const at = last?.line ?? (options[0]?.line ?? 1) - 1;
  const eol = /\r?\n$|\r$/.exec(lines[at - 1] ?? '')?.[0];
  const isUnfinished = at > 0 && !eol;
  const separator = eol ?? lineEndOf(text);
  lines.splice(at, 0, ...added.map((line) => (isUnfinished ? separator + line : line + separator)));
  return lines.join('');
}

/** Takes these libraries out of the `-lib` lines of an hxml file. A line goes once it names no library. */
export function withoutLibraryLines(text: string, file: string, names: readonly string[]): string {
  const options = parseHxml(text, file);
  const lines = linesWithEnds(text);
  const isDropped = ({ name }: { name: string }) => names.some((dropped) => nameKey(dropped) === nameKey(name));
  for (const [index, option] of options.entries()) {
    const own = options.slice(index, index + (libraryFlags.has(option.word) && option.value === undefined ? 2 : 1));
    const libraries = librariesIn(own);
    if (!libraries.some(isDropped)) continue;
    const at = (own.at(-1)?.line ?? 0) - 1;
    if (libraries.every(isDropped)) for (const { line } of own) lines[line - 1] = '';
    else for (const library of libraries.filter(isDropped)) lines[at] = withoutWord(lines[at] ?? '', library);
  }
  return lines.join('');
}

/** Takes one library off a line that names several, with the space on one side of it. */
function withoutWord(line: string, { name, version }: Dependency): string {
  const reference = (version === undefined ? name : `${name}:${version}`).replace(/[^\w]/g, '\\$&');
  const word = `(?:"${reference}"|'${reference}'|${reference})`;
  return line.replace(new RegExp(`(?<=^|[\\s"'=])${word}[ \\t]+(?=\\S)|[ \\t]+${word}(?=$|[\\s"';])`), '');
}

/** It fails at once if the file cannot be changed, and gives the function that plans the change. */
export function buildFileEditor(
  draft: Draft,
  path: string,
): (verb: 'gets' | 'loses', names: readonly string[]) => void {
  const file = fileToChange(draft.scope.folder, path);
  const current = file.endsWith('.hxml') ? readEditable(file) : undefined;
  if (!current)
    throw new HaftError(
      'no-build-file',
      `${file} is not an hxml file that exists.`,
      'Name the file that you build with.',
    );
  return (verb, names) => {
    const text = (verb === 'gets' ? withLibraryLines : withoutLibraryLines)(current.text, file, names);
    const note = `${verb} ${listWords(names.map((name) => `\`-lib ${name}\``))}`;
    if (text !== current.text) draft.setFile(file, current.encode(text), note);
  };
}
