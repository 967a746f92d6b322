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

export function addLibraryLines(draft: Draft, path: string, names: readonly string[]): void {
  const file = fileToChange(draft.scope.folder, path);
  const current = file.endsWith('.hxml') ? readDecoded(file) : undefined;
  if (!current)
    throw new HaftError(
      'no-build-file',
      `${file} is not an hxml file that exists.`,
      'Name the file that you build with.',
    );
  const text = withLibraryLines(current.text, file, names);
  if (text !== current.text)
    draft.setFile(file, encodeText({ ...current, text }), `gets ${listWords(names.map((name) => `\`-lib ${name}\``))}`);
}
