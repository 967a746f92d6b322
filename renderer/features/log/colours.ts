import type Anser from 'anser';
import type { CSSProperties } from 'react';

// A terminal's eight colours, as the theme's, so that they can be read on either background.
const themeColours = {
  black: 'text-muted',
  red: 'danger',
  green: 'success',
  yellow: 'warning',
  blue: 'info',
  magenta: 'special',
  cyan: 'teal',
  white: 'text',
};

function luminance(rgb: number[]): number {
  const [red = 0, green = 0, blue = 0] = rgb.map((channel) => (channel / 255) ** 2.2);
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/** Moves a colour towards black or white until it stands out from the other. */
export function readable(rgb: number[], isOnDark: boolean): number[] {
  const isClear = isOnDark ? luminance(rgb) >= 0.3 : luminance(rgb) <= 0.14;
  return isClear
    ? rgb
    : readable(
        rgb.map((channel) => (isOnDark ? Math.ceil(channel * 0.9 + 25.5) : Math.floor(channel * 0.9))),
        isOnDark,
      );
}

/** Past the sixteen names come a cube of six steps a side, and a row of greys. */
function paletteColour(index: number): number[] {
  if (index >= 232) return [0, 0, 0].fill(8 + 10 * (index - 232));
  return [36, 6, 1].map((place) => Math.floor((index - 16) / place) % 6).map((step) => step && 55 + 40 * step);
}

/** The colour on a light background, and on a dark one. */
function coloursOf(name: string | null, trueColour: string | null): string[] | undefined {
  const themed = themeColours[name?.replace(/^ansi-(bright-)?/, '') as keyof typeof themeColours];
  if (themed) return [`var(--${themed})`, `var(--${themed})`];
  const index = /^ansi-palette-(\d+)/.exec(name ?? '')?.[1];
  const rgb = index ? paletteColour(Number(index)) : name ? trueColour?.split(',').map(Number) : undefined;
  return rgb && [false, true].map((isOnDark) => `rgb(${readable(rgb, isOnDark)})`);
}

export function styleOf({ fg, bg, fg_truecolor, bg_truecolor, decorations }: Anser.AnserJsonEntry): CSSProperties {
  const background = coloursOf(bg, bg_truecolor);
  const [onLight, onDark] =
    background ??
    coloursOf(fg, fg_truecolor) ??
    (decorations.includes('dim') ? coloursOf('black', null) : undefined) ??
    [];
  return {
    ...(onLight && { '--on-light': onLight, '--on-dark': onDark }),
    background: background && 'color-mix(in srgb, currentcolor 12%, transparent)',
    fontWeight: decorations.includes('bold') ? 600 : undefined,
    fontStyle: decorations.includes('italic') ? 'italic' : undefined,
    textDecoration: decorations.includes('underline') ? 'underline' : undefined,
  };
}
