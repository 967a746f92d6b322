/**
 * Splits what was typed in an arguments field. Quotes group words; inside a word they stay, as in
 * `--macro include('a b')`. Nothing is expanded and a backslash is plain, so a Windows path needs no care.
 */
export function splitWords(text: string): string[] {
  return [...text.matchAll(/(?:"[^"]*"|'[^']*'|\S)+/g)].map(([word]) =>
    /^("[^"]*"|'[^']*')$/.test(word) ? word.slice(1, -1) : word,
  );
}

/** The text that `splitWords` turns into these words. */
export const joinWords = (words: readonly string[]): string =>
  words.map((word) => (/^[^\s"']+$/.test(word) ? word : word.includes('"') ? `'${word}'` : `"${word}"`)).join(' ');
