import { applyPatch } from 'diff';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { changelogBetween } from './changelog';
import { diffLines, unifiedDiff } from './line-diff';

const text = fc
  .array(fc.constantFrom('a\n', 'b\n', 'c\n', '}\n', '\n', 'end'), { maxLength: 40, size: 'max' })
  .map((lines) => lines.join(''));

test('a diff leads from one text to the other, and line ends alone are none', () => {
  fc.assert(
    fc.property(text, text, (before, after) => {
      const side = (absent: string) =>
        diffLines(before, after)
          .flatMap(({ sign, text: line }) => (sign === absent ? [] : line))
          .join('');
      expect([side('+'), side('-')]).toEqual([before, after]);
      if (before !== after) expect(applyPatch(before, unifiedDiff('A.hx', { before, after }))).toBe(after);
      expect(unifiedDiff('A.hx', { before, after: before.replaceAll('\n', '\r\n') })).toBe('');
    }),
  );
});

test.each([
  ['## 2.1.0 (March, 23, 2025)\nx\n## 2.0 (January 1, 2024)\ny\n## 1.10.0\nz', '1.10.0', '2.0.0', ['y']],
  ['# v2.0.0\nx\n# v1.13.0\ny', '1.13.0', '2.0.0-alpha.1', ['x']],
  [
    '2024-01-01: 3.7.0\r\n\tx\r\n\r\n2023-06-01: 3.7.0\r\n\ty\r\n2023-01-01: 3.6.0\r\n\tz',
    '3.6.0',
    '3.7.0',
    ['\tx', '\ty'],
  ],
  ['Changelog\n===\n\n8.2.1 (10/??/2024)\n---\n\n* x\n\n8.2.0 (10/21/2024)\n---\n* y', '8.2.0', '8.2.1', ['* x']],
  [
    '## [Unreleased]\nw\n## [1.1.0](https://a.b/1.0.0) - 2024-01-01\n### Since 0.9\n- 1.0.0\n```\n# 1.0.0\n```\n## [1.0.0]\ny',
    '1.0.0',
    '1.1.0',
    ['### Since 0.9\n- 1.0.0\n```\n# 1.0.0\n```'],
  ],
  ['## Version 1.10.0\nx\n1.5 times as quick\n## mylib 1.9.0\ny', '1.9.0', '1.10.0', ['x\n1.5 times as quick']],
])('the changelog %j from %s to %s', (changelog, from, to, texts) => {
  expect(changelogBetween(changelog, from, to).map((entry) => entry.text)).toEqual(texts);
});

test('between two commits, what is not released counts if it is new', () => {
  const changelog = (line: string) => `## Unreleased\n${line}\n## 1.0.0\nold`;
  expect(changelogBetween(changelog('new'), '1.0.0', '1.0.0', changelog(''))).toEqual([
    { title: 'Unreleased', text: 'new' },
  ]);
  expect(changelogBetween(changelog('new'), '1.0.0', '1.0.0', changelog('new'))).toEqual([]);
});
