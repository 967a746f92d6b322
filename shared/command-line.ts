/** Quotes a word so that sh, PowerShell and cmd.exe read it alike, as far as one spelling can serve them all. */
function pastable(word: string): string {
  if (/^[\p{L}\d_./:+=-][\p{L}\d_./:+=@#~-]*$/u.test(word)) return word;
  if (word.startsWith('~/')) return `~/${word.length > 2 ? pastable(word.slice(2)) : ''}`;
  return /[$`"!]|\\(\\|$)/.test(word) ? `'${word.replaceAll("'", "'\\''")}'` : `"${word}"`;
}

/** A command for a hint, in backticks and ready to paste. */
export const commandLine = (fixed: string, ...words: string[]): string =>
  `\`${[fixed, ...words.map(pastable)].join(' ')}\``;
