import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expandInShell } from './shell-line';

test.skipIf(process.platform === 'win32')('sh takes any value as text, in any kind of quotes', () => {
  const text = fc.string({ unit: fc.constantFrom(...'ab é\'"\\$`!#~*?&;|<>(){}[]%=,'), minLength: 1 });
  const values = fc.sample(text, 200);
  const lines = values.map((value) => expandInShell('sh', `printf '%s\\n' \${V}/a "\${V}" '\${V}'`, () => value));
  const printed = execFileSync('sh', ['-c', lines.join('\n')]).toString();
  expect(printed.split('\n').slice(0, -1)).toEqual(values.flatMap((value) => [`${value}/a`, value, value]));
});

test.for([
  ['cd ${V}/a && cd .. && echo cd x', 'C:\\plain', 'cd /d C:\\plain/a && cd /d .. && echo cd x'],
  ['cd /D ${V}/a&&go', 'C:\\a & b', 'cd /D "C:\\a & b/a"&&go'],
  ['go "${V}" %OS%', 'C:\\%OS%', 'go "C:\\%%cd:~,%OS%%cd:~,%" %OS%'],
  ['go "${V}"', 'W:\\', 'go "W:\\\\"'],
])('for cmd.exe, %s with %s is %s', ([line, value, expanded]) => {
  expect(expandInShell('cmd', line, () => value)).toBe(expanded);
});
