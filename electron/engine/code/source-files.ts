import { accessSync, constants } from 'node:fs';
import { diffArrays } from 'diff';
import type { SourceFile } from '../../../shared/contract/code';
import { HaftError } from '../../../shared/errors';
import { splitLines } from '../../../shared/hxml';
import { writeAtomically } from '../system/atomic-write';
import { digestOf } from '../system/digest';
import { fromRoot } from '../system/shown-path';
import { type EditableText, editableText, readEditable } from '../system/text';
import { isOwnFolder, walk } from '../system/walk';

/** The version of a file that does not exist. */
export const noVersion = '';

const versionOf = (source: EditableText | undefined) => (source ? digestOf(source.encode(source.text), 64) : noVersion);

function isWritable(file: string): boolean {
  try {
    accessSync(file, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

export function readSource(file: string, isShared: boolean): SourceFile {
  const decoded = readEditable(file);
  if (!decoded) throw new HaftError('no-file', `${file} does not exist.`, 'It may have been moved or deleted.');
  if (decoded.text.includes('\0')) throw new HaftError('not-text', `${file} is not a text file.`, 'Open it elsewhere.');
  const text = splitLines(decoded.text).join('\n');
  return { file, text, version: versionOf(decoded), isReadOnly: isShared || !isWritable(file) };
}

/** `edited`, whose lines end in \n, with the line ends of `original`. Where those are mixed, each line keeps its own. */
export function withLineEndsOf(original: string, edited: string): string {
  const ends: string[] = original.match(/\r\n|\r|\n/g) ?? [];
  const [usual = '\n'] = ends;
  if (ends.every((end) => end === usual)) return edited.replaceAll('\n', usual);
  let [index, replaced] = [0, 0];
  const parts = diffArrays(splitLines(original), edited.split('\n')).flatMap(({ value, added, removed }) => {
    // A changed line takes the end of the line that it replaces.
    const start = added ? index - replaced : index;
    if (!added) index += value.length;
    replaced = removed ? value.length : 0;
    return removed ? [] : value.flatMap((line, at) => [line, ends[Math.min(start + at, index - 1)] ?? usual]);
  });
  return parts.slice(0, -1).join('');
}

/** Saves the edit and keeps all other bytes, unless the file is no longer at `version`. It gives the new version. */
export async function saveSource(file: string, text: string, version: string) {
  const current = readEditable(file);
  if (versionOf(current) !== version) {
    const message = `${file} was ${current ? 'changed' : 'deleted'} elsewhere, so it was not saved.`;
    throw new HaftError('changed-elsewhere', message, 'Choose which text to keep.');
  }
  if (current && !isWritable(file))
    throw new HaftError('read-only', `${file} is read only.`, 'Change its permissions, and save again.');
  const { text: original, encode } = current ?? editableText();
  const bytes = encode(withLineEndsOf(original, text));
  writeAtomically(file, bytes);
  return versionOf(editableText(bytes));
}

const textNames =
  /\.(hx|hxml|hxp|hxs|lime|flow|json|xml|md|txt|html|css|ya?ml|toml|ini|csv|sh)$|^\.(haxerc|gitignore)$/i;

/** The files that quick-open offers, from the project's root. */
export function projectFiles(project: string): string[] {
  const { files } = walk(project, { enters: isOwnFolder, takes: (name) => textNames.test(name) }, 5000);
  return files.slice(0, 20_000).map((file) => fromRoot(project, file));
}
