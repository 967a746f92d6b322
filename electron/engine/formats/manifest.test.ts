import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assertOnlyOurErrors, textFrom } from '../../../e2e/support/fuzz';
import { parseManifest } from './manifest';

test('a string keeps its raw line breaks and tabs', () => {
  fc.assert(
    fc.property(textFrom(['\n', '\r\n', '\t', 'a', '//', '/*', '"', '\\']), (middle) => {
      const description = `<${middle}>`;
      const written = description.replace(/["\\]/g, '\\$&');
      return parseManifest(`{"description":"${written}"}`, 'x').description === description;
    }),
  );
});

test('a fault is placed on its own line, and the hint does not send anyone into the cache', () => {
  expect(() => parseManifest('{"releasenote":"a\nb",\n"name" "x"}', 'haxelib.json')).toThrow(
    expect.objectContaining({
      message: expect.stringContaining('haxelib.json:3'),
      hint: expect.stringContaining('use another version'),
    }),
  );
});

test('any text gives a manifest or an error of ours', () => {
  const pieces = [
    ...'{}[],:"\\\n',
    '"name"',
    '"version"',
    '"dependencies"',
    '"classPath"',
    '"__proto__"',
    'null',
    '/*',
  ];
  assertOnlyOurErrors(textFrom(pieces), (text) => parseManifest(text, 'x'));
});
