import { type Extension, StateEffect, StateField } from '@codemirror/state';
import { EditorView, keymap, showTooltip, type Tooltip } from '@codemirror/view';
import { callAround } from '../../../../shared/code/call-around';
import type { Signature } from '../../../../shared/contract/code';
import { call } from '../../../app/engine';
import { cursorIn, element, prose, quietly, type Source } from './source';

const show = StateEffect.define<Tooltip | null>();

const shown = StateField.define<Tooltip | null>({
  create: () => null,
  update(tooltip, { effects, state, docChanged, selection }) {
    for (const effect of effects) if (effect.is(show)) return effect.value as Tooltip | null;
    if (!tooltip || (!docChanged && !selection)) return tooltip;
    return callAround(state.doc.toString(), state.selection.main.head)?.open === tooltip.pos ? tooltip : null;
  },
  provide: (field) => showTooltip.from(field),
});

function draw({ before, parameters, separator, after, active, documentation }: Signature): HTMLElement {
  const parts = parameters.flatMap((text, index) => [
    index > 0 ? separator : '',
    index === active ? element('b', '', text) : text,
  ]);
  const line = element('code', '', before, ...parts, after);
  return element('div', 'code-tip', line, documentation && prose(documentation));
}

async function ask(source: Source, view: EditorView): Promise<void> {
  const callNow = () => callAround(view.state.doc.toString(), view.state.selection.main.head);
  const asked = callNow();
  if (!asked) return;
  const signature = await quietly(call('code.signature', cursorIn(source, view.state, view.state.selection.main.head)));
  if (!signature || callNow()?.open !== asked.open) return;
  view.dispatch({ effects: show.of({ pos: asked.open, above: true, create: () => ({ dom: draw(signature) }) }) });
}

/** Shows a call's signature after `(` and `,`, until the cursor leaves the call. */
export const signatureHelp = (source: Source): Extension => [
  shown,
  EditorView.updateListener.of(({ view, state, transactions }) => {
    const { head } = state.selection.main;
    const isTyped = transactions.some((transaction) => transaction.isUserEvent('input.type'));
    if (isTyped && /[(,]/.test(state.sliceDoc(head - 1, head))) ask(source, view);
  }),
  EditorView.focusChangeEffect.of((_, hasFocus) => (hasFocus ? null : show.of(null))),
  keymap.of([
    { key: 'Mod-Shift-Space', run: (view) => Boolean(ask(source, view)) },
    {
      key: 'Escape',
      run(view) {
        if (view.state.field(shown)) view.dispatch({ effects: show.of(null) });
        return false;
      },
    },
  ]),
];
