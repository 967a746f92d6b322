import { diff3Merge } from 'node-diff3';
import { withLf } from '../../../../shared/changes/line-diff';
import { markedClash } from '../../../../shared/changes/words';
import type { PatchClash } from '../../../../shared/contract/inside';
import { editableText, lineEndOf } from '../../system/text';

const plainText = (bytes: Buffer) => withLf(editableText(bytes).text);

/** Whether two files differ at most in their line ends and their byte-order marks. */
export const isSameText = (one: Buffer | undefined, other: Buffer | undefined): boolean =>
  one && other ? one.equals(other) || plainText(one) === plainText(other) : one === other;

export interface Merged {
  /** With the patch's own line ends, and with any clash marked. */
  bytes: Buffer;
  clashes: Pick<PatchClash, 'line' | 'mine' | 'theirs'>[];
}

/** Carries what `mine` has changed in `base` over to `theirs`. */
export function mergeText(
  files: Record<'mine' | 'base' | 'theirs', Buffer>,
  newer: Pick<PatchClash, 'name' | 'version'>,
): Merged {
  const texts = [files.mine, files.base, files.theirs].map(plainText);
  // An editor that only ends the last line has changed nothing.
  const [mine = [], base = [], theirs = []] = texts.map(
    (text) => text.replace(/(?<=[^\n])$/, '\n').match(/[^\n]*\n/g) ?? [],
  );
  const clashes: Merged['clashes'] = [];
  const parts = diff3Merge<string>(mine, base, theirs, { excludeFalseConflicts: true }).map(({ ok = [], conflict }) => {
    if (!conflict) return ok.join('');
    const clash = { line: conflict.aIndex + 1, mine: conflict.a.join(''), theirs: conflict.b.join('') };
    clashes.push(clash);
    return markedClash({ ...newer, ...clash });
  });
  const merged = texts[2]?.endsWith('\n') ? parts.join('') : parts.join('').replace(/\n$/, '');
  const { text, encode } = editableText(files.mine);
  return { bytes: encode(merged.replaceAll('\n', lineEndOf(text))), clashes };
}
