import Anser from 'anser';
import type { CSSProperties, ReactNode } from 'react';
import { colouredText, searchPattern } from './buffer';

// A terminal's eight colours, as the theme's, so that they can be read on either background.
const themeColours: Record<string, string> = {
  black: '--text-muted',
  red: '--danger',
  green: '--success',
  yellow: '--warning',
  blue: '--info',
  magenta: '--special',
  cyan: '--teal',
  white: '--text',
};

const variableOf = (name: string | null) => themeColours[name?.replace(/^ansi-(bright-)?/, '') ?? ''];

function styleOf({ fg, bg, fg_truecolor, decorations }: Anser.AnserJsonEntry): CSSProperties {
  const [foreground, background] = [variableOf(fg), variableOf(bg)];
  const ink = background ?? foreground;
  return {
    color: ink
      ? `var(${ink})`
      : fg_truecolor
        ? `rgb(${fg_truecolor})`
        : decorations.includes('dim')
          ? 'var(--text-muted)'
          : undefined,
    background: background && `color-mix(in srgb, var(${background}) 12%, transparent)`,
    fontWeight: decorations.includes('bold') ? 600 : undefined,
    fontStyle: decorations.includes('italic') ? 'italic' : undefined,
    textDecoration: decorations.includes('underline') ? 'underline' : undefined,
  };
}

function highlight(text: string, query: string): ReactNode {
  if (query === '') return text;
  const parts = text.split(searchPattern(query));
  // biome-ignore lint/suspicious/noArrayIndexKey: the parts have no identity but their place
  return parts.map((part, index) => (index % 2 === 1 ? <mark key={index}>{part}</mark> : part));
}

/** One line of a program's output, in its colours, with the search marked. It is only ever text. */
export function LogText({ text, query }: { text: string; query: string }) {
  const cleaned = colouredText(text);
  if (!cleaned.includes('\x1b')) return highlight(cleaned, query);
  return Anser.ansiToJson(cleaned, { use_classes: true, remove_empty: true }).map((part, index) => (
    // biome-ignore lint/suspicious/noArrayIndexKey: the parts have no identity but their place
    <span key={index} style={styleOf(part)}>
      {highlight(part.content, query)}
    </span>
  ));
}
