import type { HxmlLine } from '../../../shared/hxml';
import { librariesIn, libraryFlags, parseHxml } from '../../../shared/hxml';
import type { Pin } from '../../../shared/pins/pin';
import { nameKey } from '../../../shared/pins/pin';
import { lineEndOf } from '../system/text';

const linesWithEnds = (text: string) => text.split(/(?<=\n|\r(?!\n))/);

/** The parts of a file that each need their own `-lib` lines. What stands before `--each` serves all that follow. */
function partsOf(options: readonly HxmlLine[]): HxmlLine[][] {
  const parts: HxmlLine[][] = [[]];
  for (const option of options) {
    if (option.word === '--each') return parts;
    if (option.word === '--next') parts.push([]);
    else parts.at(-1)?.push(option);
    if (option.word === '--run') break;
  }
  const compiling = parts.filter((part) => part.some(({ word }) => !/^(--?cmd|--cwd|-C)$/.test(word)));
  return compiling.length > 0 ? compiling : parts.slice(0, 1);
}

/** Adds `-lib` lines to each target of an hxml file, after those that it has. */
export function withLibraryLines(text: string, file: string, names: readonly string[]): string {
  const lines = linesWithEnds(text);
  for (const part of partsOf(parseHxml(text, file)).reverse()) {
    const present = new Set(librariesIn(part).map(({ name }) => nameKey(name)));
    const last = part.findLast(({ word, value }) => libraryFlags.has(word) && value !== undefined);
    const added = names.filter((name) => !present.has(nameKey(name))).map((name) => `${last?.word ?? '-lib'} ${name}`);
    const at = last?.line ?? (part[0]?.line ?? 1) - 1;
    const eol = /\r?\n$|\r$/.exec(lines[at - 1] ?? '')?.[0];
    const isUnfinished = at > 0 && !eol;
    const separator = eol ?? lineEndOf(text);
    lines.splice(at, 0, ...added.map((line) => (isUnfinished ? separator + line : line + separator)));
  }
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
function withoutWord(line: string, { name, version }: Pin['dependencies'][number]): string {
  const reference = (version === undefined ? name : `${name}:${version}`).replace(/[^\w]/g, '\\$&');
  const word = `(?:"${reference}"|'${reference}'|${reference})`;
  return line.replace(new RegExp(`(?<=^|[\\s"'=])${word}[ \\t]+(?=\\S)|[ \\t]+${word}(?=$|[\\s"';])`), '');
}
