import type { EditorView } from '@codemirror/view';
import { create } from 'zustand';
import { importAndShorten, typeMentionAt } from '../../../../shared/code/imports';
import { HaftError } from '../../../../shared/errors';
import { call } from '../../../app/engine';
import { notify } from '../../../app/notices';
import type { Source } from './source';

/** Set while the user is asked which of several types is meant. */
export const useImportChoice = create<{ choice?: { paths: string[]; choose(path: string): void } }>(() => ({}));

/** Turns the type at the cursor into an import and its short name. */
export async function importClass(
  { project, file }: Source,
  view: EditorView,
  offset = view.state.selection.main.head,
) {
  const text = view.state.doc.toString();
  const mention = typeMentionAt(text, offset);
  if (!mention) throw new HaftError('no-type', 'There is no type on this line.', "Put the cursor on a type's name.");
  const choose = (path: string) => {
    if (view.state.doc.toString() === text) view.dispatch({ changes: importAndShorten(text, mention, path) });
    view.focus();
  };
  if (mention.path.includes('.')) return choose(mention.path);
  const known = await call('code.typesNamed', { project, viewing: file, name: mention.path });
  const paths = known.filter((path) => path.includes('.') && !path.startsWith('StdTypes.'));
  if (known.length === 0)
    throw new HaftError(
      'no-type',
      `No class path has a type named ${mention.path}.`,
      'Check its spelling, or add its library.',
    );
  if (paths.length === 0) notify({ tone: 'success', message: `${mention.path} needs no import.` });
  else if (known.length === 1) choose(paths[0] ?? '');
  else useImportChoice.setState({ choice: { paths, choose } });
}
