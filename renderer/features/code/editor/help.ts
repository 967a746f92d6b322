import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  moveCompletionSelection,
  type Completion as Option,
} from '@codemirror/autocomplete';
import { linter, lintGutter } from '@codemirror/lint';
import { type Extension, Prec, StateEffect } from '@codemirror/state';
import { EditorView, hoverTooltip, keymap, type Rect } from '@codemirror/view';
import { blankOut } from '../../../../shared/code/blank-out';
import { importEdits } from '../../../../shared/code/imports';
import type { Completion } from '../../../../shared/contract/code';
import { call } from '../../../app/engine';
import { attempt, notify } from '../../../app/notices';
import { openInCode } from '../../../state/open-in-code';
import { isServerUp } from '../../server/public';
import { importClass } from './import-class';
import { signatureHelp } from './signature';
import { cursorIn, element, prose, quietly, type Source } from './source';

/** Asks for diagnostics again although the text is the same. */
export const recheck = StateEffect.define();

function optionFor({ name, kind, detail, documentation, importPath }: Completion): Option {
  const option = { label: name, type: kind, detail, info: documentation && (() => prose(documentation)) };
  if (!importPath) return option;
  const apply = (view: EditorView, _: Option, from: number, to: number) => {
    let changes = [{ from, to, insert: importPath }];
    try {
      changes = [...importEdits(view.state.doc.toString(), importPath), { from, to, insert: name }];
    } catch {
      // The short name is taken, so the full one is written.
    }
    const changeSet = view.state.changes(changes);
    view.dispatch({ changes: changeSet, selection: { anchor: changeSet.mapPos(to, 1) }, userEvent: 'input.complete' });
  };
  return { ...option, apply, boost: -50 };
}

/** Documentation stands beside the list or, in a narrow window, at its far end. It never covers it. */
function positionInfo(view: EditorView, list: Rect, _option: Rect, _info: Rect, space: Rect) {
  const room = space.right - list.right - 12;
  const isListAbove = list.top < (view.coordsAtPos(view.state.selection.main.head)?.top ?? 0);
  const atEnd = `left: 0; right: 0; max-height: 96px; ${isListAbove ? 'bottom' : 'top'}: calc(100% + 4px)`;
  return { style: room > 240 ? `left: calc(100% + 4px); top: 0; max-width: ${Math.min(room, 400)}px` : atEnd };
}

async function complete(source: Source, context: CompletionContext) {
  const { state, pos, explicit } = context;
  const from = context.matchBefore(/\w*/)?.from ?? pos;
  const code = blankOut(state.sliceDoc(0, pos));
  // While typing: after a dot, or once a name has begun; never in a comment or a string.
  if (!explicit && !/(?<![.\d]|\b\d+)\.$|\w\.$|\b[A-Za-z_]\w*$/.test(code.slice(-200))) return null;
  const asked = call('code.complete', cursorIn(source, state, from));
  const items = await (explicit ? attempt(asked) : quietly(asked));
  return items ? { from, options: items.map(optionFor), validFor: /^\w*$/ } : null;
}

const acceptChosenOrFirst = (view: EditorView) =>
  acceptCompletion(view) || (moveCompletionSelection(true)(view) && acceptCompletion(view));

export async function goToDefinition(source: Source, view: EditorView, offset = view.state.selection.main.head) {
  const place = await call('code.definition', cursorIn(source, view.state, offset));
  if (place) await openInCode(source.project, place.file, place);
  else
    notify({
      tone: 'warning',
      message: 'The compiler knows no definition for this.',
      hint: 'Put the cursor on a name.',
    });
}

/**
 * Help from the compiler. It runs the project's macros, so what happens on merely looking (hover and diagnostics)
 * waits until the server runs.
 */
export const haxeHelp = (source: Source): Extension => [
  // Nothing is selected at first, so Enter breaks the line unless the user has chosen a completion.
  autocompletion({
    override: [(context) => complete(source, context)],
    selectOnOpen: false,
    maxRenderedOptions: 60,
    positionInfo,
  }),
  Prec.high(keymap.of([{ key: 'Tab', run: acceptChosenOrFirst }])),
  // A list that scrolls must be able to take the focus, or assistive tools cannot scroll it.
  EditorView.updateListener.of(({ view }) =>
    view.dom.querySelector('.cm-tooltip-autocomplete > ul')?.setAttribute('tabindex', '0'),
  ),
  signatureHelp(source),
  hoverTooltip(async ({ state }, pos) => {
    const word = state.wordAt(pos);
    const hover =
      word && isServerUp(source.project) && (await quietly(call('code.hover', cursorIn(source, state, pos))));
    if (!word || !hover) return null;
    const parts = [element('code', '', hover.text), hover.documentation && prose(hover.documentation)];
    return { pos: word.from, end: word.to, above: true, create: () => ({ dom: element('div', 'code-tip', ...parts) }) };
  }),
  lintGutter(),
  linter(
    async ({ state }) => {
      if (state.readOnly || !isServerUp(source.project)) return [];
      const found = await quietly(call('code.diagnostics', { ...source, text: state.doc.toString() }), true);
      const mend = {
        name: 'Import class',
        apply: (view: EditorView, at: number) => attempt(importClass(source, view, at)),
      };
      return (found ?? []).map(({ isUnresolved, ...diagnostic }) => ({
        ...diagnostic,
        actions: isUnresolved && /^[A-Z]/.test(state.sliceDoc(diagnostic.from, diagnostic.to)) ? [mend] : [],
      }));
    },
    {
      delay: 500,
      needsRefresh: ({ transactions }) =>
        transactions.some(({ effects }) => effects.some((effect) => effect.is(recheck))),
    },
  ),
  EditorView.domEventHandlers({
    mousedown(event, view) {
      const offset = event.button === 0 && (event.ctrlKey || event.metaKey) ? view.posAtCoords(event) : null;
      if (offset !== null) attempt(goToDefinition(source, view, offset));
      return offset !== null;
    },
  }),
];
