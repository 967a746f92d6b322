import { EditorState } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { useEffect, useRef } from 'react';
import { offsetAt } from '../../../shared/code/positions';
import { usePlan } from '../../state/build-plan';
import { changeFile, editFile, followDisk, type OpenFile, openFileOf } from '../../state/open-files';
import { useIsServerUp } from '../server/public';
import { useEditorActions } from './actions';
import { baseExtensions } from './editor/base';
import { goToDefinition, haxeHelp, recheck } from './editor/help';
import { importClass } from './editor/import-class';

/** Each open file's history and cursor outlast a look at another file or view. */
const keptStates = new Map<string, EditorState>();
const diskCheckMilliseconds = 1500;

export const forgetEditor = (project: string, file: string): boolean => keptStates.delete(`${project}\n${file}`);

function newState(project: string, open: OpenFile): EditorState {
  const { file } = open;
  const report = EditorView.updateListener.of(({ docChanged, state }) => {
    const text = docChanged ? state.doc.toString() : undefined;
    if (text !== undefined && text !== openFileOf(project, file)?.text) editFile(project, file, { text });
  });
  const help = file.endsWith('.hx') ? haxeHelp({ project, file }) : [];
  return EditorState.create({ doc: open.text, extensions: [help, baseExtensions(open), report] });
}

/** Replaces only what differs, so that the cursor stays where it can. */
function showText(view: EditorView, text: string): void {
  const shown = view.state.doc.toString();
  if (shown === text) return;
  let [from, tail] = [0, 0];
  while (shown[from] === text[from]) from += 1;
  while (tail < Math.min(shown.length, text.length) - from && shown.at(-1 - tail) === text.at(-1 - tail)) tail += 1;
  view.dispatch({ changes: { from, to: shown.length - tail, insert: text.slice(from, text.length - tail) } });
}

/** A list that was opened while the file loaded must stay open. */
function takeFocus(view: EditorView): void {
  if (!document.activeElement?.closest('[role=dialog]')) view.focus();
}

export function Editor({ project, open }: { project: string; open: OpenFile }) {
  const { file, text, goTo, isReadOnly } = open;
  const parent = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(null);
  const helpKey = `${useIsServerUp(project)} ${usePlan().plan?.activeTarget}`;

  useEffect(() => {
    const key = `${project}\n${file}`;
    const current = openFileOf(project, file);
    if (!current || !parent.current) return;
    const state = keptStates.get(key) ?? newState(project, current);
    const scrollTo = EditorView.scrollIntoView(state.selection.main.head, { y: 'center' });
    const view = new EditorView({ state, scrollTo, parent: parent.current });
    editor.current = view;
    // Arrow keys that are moving along the tabs must go on doing so.
    if (!document.activeElement?.matches('[role=tab]:focus-visible')) takeFocus(view);
    const source = { project, file };
    if (file.endsWith('.hx')) {
      useEditorActions.setState({
        importClass: isReadOnly ? undefined : () => importClass(source, view),
        goToDefinition: () => goToDefinition(source, view),
      });
    }
    followDisk(project, file);
    const timer = setInterval(() => followDisk(project, file), diskCheckMilliseconds);
    return () => {
      clearInterval(timer);
      useEditorActions.setState({}, true);
      if (openFileOf(project, file)) keptStates.set(key, view.state);
      view.destroy();
    };
  }, [project, file, isReadOnly]);

  // biome-ignore lint/correctness/useExhaustiveDependencies: the store may be ahead of this render's text
  useEffect(() => {
    if (editor.current) showText(editor.current, openFileOf(project, file)?.text ?? '');
  }, [project, file, text]);

  // biome-ignore lint/correctness/useExhaustiveDependencies: the key exists only to ask again
  useEffect(() => editor.current?.dispatch({ effects: recheck.of(null) }), [helpKey]);

  useEffect(() => {
    const view = editor.current;
    if (!goTo || !view) return;
    if (goTo.line !== undefined) {
      const anchor = offsetAt(view.state.doc.toString(), goTo.line, goTo.column);
      view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: 'center' }) });
    }
    takeFocus(view);
    changeFile(project, file, { goTo: undefined });
  }, [project, file, goTo]);

  return <div ref={parent} className="code-editor" />;
}
