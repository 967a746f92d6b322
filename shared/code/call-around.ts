import { blankOut } from './blank-out';

/** The call whose arguments hold `offset`: where its bracket is, and which argument that is, from 0. */
export function callAround(text: string, offset: number): { open: number; argument: number } | undefined {
  const code = blankOut(text.slice(0, offset));
  let [depth, argument] = [0, 0];
  for (let at = code.length - 1; at >= 0; at--) {
    const sign = code.charAt(at);
    if (')]}'.includes(sign)) depth += 1;
    else if ('([{'.includes(sign) && depth > 0) depth -= 1;
    else if (depth > 0) continue;
    else if (sign === ',') argument += 1;
    else if (sign === '[') argument = 0;
    else if (sign === '{' || sign === ';') return undefined;
    else if (sign === '(') {
      const before = code.slice(Math.max(0, at - 200), at);
      const isCall = /[\w>)\]]$/.test(before) && !/\b(if|for|while|switch|catch|return|function( \w+)?)$/.test(before);
      return isCall ? { open: at, argument } : undefined;
    }
  }
  return undefined;
}
