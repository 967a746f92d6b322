import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { windowsPathCommand } from '../shims/user-path';
import { shellWord } from './shell-word';

test.skipIf(process.platform === 'win32')('sh gives back each word as it was', () => {
  const words = fc.sample(fc.string(), 200);
  const printed = execFileSync('sh', [
    '-c',
    `printf '%s\\0' ${words.map((word) => shellWord('linux', word)).join(' ')}`,
  ]);
  expect(printed.toString().split('\0').slice(0, -1)).toEqual(words);
});

test("cmd.exe's signs are escaped, and a last backslash does not swallow the quote", () => {
  expect(shellWord('win32', 'a "b" & %c%\\')).toBe('^"a \\^"b\\^" ^& ^%c^%\\\\^"');
});

test('a folder reaches PowerShell as data, never as part of the script', () => {
  const folder = "C:\\it's; $here";
  const { args, env } = windowsPathCommand({ platform: 'win32', env: {}, home: 'C:\\' }, folder, true);
  expect([args.join(' ').includes("it's"), env.HAFT_SHIM_FOLDER]).toEqual([false, folder]);
});
