import { HaftError } from '../../../../shared/errors';
import { listWords } from '../../../../shared/format';
import { librariesIn, libraryFlags, parseHxml, splitLines } from '../../../../shared/hxml';
import { nameKey } from '../../../../shared/pins/pin';
import { fileToChange } from '../../system/paths';
import { encodeText, lineEndOf, readDecoded } from '../../system/text';
import type { Draft } from './draft';

/** Adds `-lib` lines to the part of an hxml file that its first build sees, after those that it has. */
export function withLibraryLines(text: string, file: string, names: readonly string[]): string {
  const options = parseHxml(text, file);
  const end = options.findIndex(({ word }) => ['--next', '--each', '--run', '-x'].includes(word));
  const first = end < 0 ? options : options.slice(0, end);
  const present = new Set(librariesIn(first).map(({ name }) => nameKey(name)));
  const last = first.findLast(({ word, value }) => libraryFlags.has(word) && value !== undefined);
  const added = names.filter((name) => !present.has(nameKey(name))).map((name) => `${last?.word ?? '-lib'} ${name}`);
  if (added.length === 0) return text;
  const lines = splitLines(text);
  lines.splice(last?.line ?? (options[0]?.line ?? 1) - 1, 0, ...added);
  return lines.join(lineEndOf(text));
}

/** Takes the `-lib` lines of these libraries out of an hxml file. */
export function withoutLibraryLines(text: string, file: string, names: readonly string[]): string {
  const options = parseHxml(text, file);
  const dropped = options.flatMap((option, index) => {
    const lines = options.slice(index, index + (libraryFlags.has(option.word) && option.value === undefined ? 2 : 1));
    const [library] = librariesIn(lines);
    return library && names.some((name) => nameKey(name) === nameKey(library.name))
      ? lines.map(({ line }) => line)
      : [];
  });
  return splitLines(text)
    .filter((_, index) => !dropped.includes(index + 1))
    .join(lineEndOf(text));
}

/** It fails at once if the file cannot be changed, and gives the function that plans the change. */
export function buildFileEditor(
  draft: Draft,
  path: string,
): (verb: 'gets' | 'loses', names: readonly string[]) => void {
  const file = fileToChange(draft.scope.folder, path);
  const current = file.endsWith('.hxml') ? readDecoded(file) : undefined;
  if (!current)
    throw new HaftError(
      'no-build-file',
      `${file} is not an hxml file that exists.`,
      'Name the file that you build with.',
    );
  return (verb, names) => {
    const text = (verb === 'gets' ? withLibraryLines : withoutLibraryLines)(current.text, file, names);
    const note = `${verb} ${listWords(names.map((name) => `\`-lib ${name}\``))}`;
    if (text !== current.text) draft.setFile(file, encodeText({ ...current, text }), note);
  };
}
