/** A starter project. */
export interface Template {
  /** From the registry, each at its newest release. */
  libraries: string[];
  /** Sources to add, where those releases do not fit together. `textOf` reads a file of one of them. */
  remedies?(textOf: (library: string, file: string) => string | undefined): string[];
  /** By path, with forward slashes. `name` is the folder's, and may hold any sign. */
  files(name: string): Record<string, string>;
}

export const lines = (...each: string[]): string => `${each.join('\n')}\n`;

export const escapeMarkup = (text: string): string =>
  text.replace(/[&<>"$]/g, (sign) => (sign === '$' ? '' : `&#${sign.charCodeAt(0)};`));

/** The letters and digits of a name, as a Haxe type's name. */
export function typeNameOf(name: string, fallback: string): string {
  const words =
    name
      .normalize('NFD')
      .replace(/\p{M}/gu, '')
      .match(/[a-z][a-z0-9]*/gi) ?? [];
  return words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('') || fallback;
}
