const commentOrLiteral =
  /\/\/[^\n]*|\/\*[\s\S]*?(?:\*\/|$)|"(?:[^"\\]|\\[\s\S])*"?|'(?:\$\{[^{}\n]{0,200}\}|[^'\\]|\\[\s\S])*'?|~\/(?:[^/\\\n]|\\.)*\/?/g;

/** Haxe source with its comments, strings and regular expressions turned to spaces, so that offsets stay. */
export const blankOut = (source: string): string =>
  source.replace(commentOrLiteral, (found) => found.replace(/[^\n]/g, ' '));
