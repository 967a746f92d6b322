import { closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap, indentWithTab } from '@codemirror/commands';
import {
  bracketMatching,
  HighlightStyle,
  indentOnInput,
  indentUnit,
  StreamLanguage,
  syntaxHighlighting,
} from '@codemirror/language';
import { haxe, hxml } from '@codemirror/legacy-modes/mode/haxe';
import { json } from '@codemirror/legacy-modes/mode/javascript';
import { xml } from '@codemirror/legacy-modes/mode/xml';
import { highlightSelectionMatches, search, searchKeymap } from '@codemirror/search';
import { EditorState, type Extension } from '@codemirror/state';
import {
  drawSelection,
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  keymap,
  lineNumbers,
  tooltips,
} from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { baseName, type OpenFile } from '../../../state/open-files';

const colours = HighlightStyle.define([
  { tag: [tags.keyword, tags.tagName], color: 'var(--special)' },
  { tag: [tags.string, tags.special(tags.string), tags.regexp], color: 'var(--success)' },
  { tag: [tags.number, tags.atom, tags.bool], color: 'var(--accent)' },
  { tag: [tags.typeName, tags.attributeName], color: 'var(--teal)' },
  { tag: [tags.meta, tags.definition(tags.variableName)], color: 'var(--info)' },
  { tag: tags.comment, color: 'var(--text-muted)' },
]);

const newerKeywords = new Set(['final', 'overload', 'operator', 'dynamic', 'override', 'extern', 'this', 'super']);

/** The stock mode predates Haxe 4, colours only imported types, and names some tokens that no theme knows. */
const haxeMode = StreamLanguage.define({
  ...haxe,
  token(stream, state) {
    const style = haxe.token(stream, state);
    if (style === 'conditional' || style === 'metadata') return 'meta';
    if (style === 'attribute' || (style !== 'string' && newerKeywords.has(stream.current()))) return 'keyword';
    return style?.startsWith('variable') && /^[A-Z]/.test(stream.current()) ? 'typeName' : style;
  },
});

function languageOf(file: string): Extension {
  if (file.endsWith('.hx')) return haxeMode;
  const mode = file.endsWith('.hxml')
    ? hxml
    : /\.(json|haxerc|flow)$/.test(file)
      ? json
      : /\.(xml|lime)$/i.test(file) && xml;
  return mode ? StreamLanguage.define(mode) : [];
}

// These belong to the window's own commands.
const isFree = ({ key }: { key?: string }) => !['Mod-i', 'Mod-d', 'Mod-Shift-l'].includes(key ?? '');

/** What every file gets: colours, history, search and the usual keys. */
export const baseExtensions = ({ file, text, isReadOnly }: OpenFile): Extension => [
  lineNumbers(),
  highlightActiveLine(),
  highlightActiveLineGutter(),
  highlightSelectionMatches(),
  drawSelection(),
  history(),
  indentOnInput(),
  bracketMatching(),
  closeBrackets(),
  search({ top: true }),
  tooltips({ position: 'fixed' }),
  syntaxHighlighting(colours),
  languageOf(file),
  indentUnit.of(/^\t/m.test(text) ? '\t' : (/^( {2}| {4})[^ *]/m.exec(text)?.[1] ?? '\t')),
  EditorState.readOnly.of(isReadOnly),
  EditorView.contentAttributes.of({ 'aria-label': `Text of ${baseName(file)}`, tabindex: '0' }),
  keymap.of(
    [...closeBracketsKeymap, ...defaultKeymap, ...searchKeymap, ...historyKeymap, indentWithTab].filter(isFree),
  ),
];
