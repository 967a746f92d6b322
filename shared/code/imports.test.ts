import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HaftError } from '../errors';
import { blankOut } from './blank-out';
import { importAndShorten, typeMentionAt } from './imports';
import { codePointsBefore, offsetAt } from './positions';

/** Imports the type at the `|`. */
function imported(marked: string, path?: string): string | undefined {
  const text = marked.replace('|', '');
  const mention = typeMentionAt(text, marked.indexOf('|'));
  if (!mention) return undefined;
  const edits = importAndShorten(text, mention, path ?? mention.path).reverse();
  return edits.reduce((result, { from, to, insert }) => result.slice(0, from) + insert + result.slice(to), text);
}

test.for([
  [
    'class A { var m = |new haxe.ds.StringMap(); }',
    'import haxe.ds.StringMap;\n\nclass A { var m = new StringMap(); }',
  ],
  ['package p; // é\nvar x = a.|B.f();', 'package p; // é\n\nimport a.B;\nvar x = B.f();'],
  [
    'import z.Z;\n#if js\nimport js.Lib;\n#end\nvar x:a.B|;',
    'import z.Z;\nimport a.B;\n#if js\nimport js.Lib;\n#end\nvar x:B;',
  ],
  ['import a.B;\nvar x:a.B|;', 'import a.B;\nvar x:B;'],
  ['var x = "a.B|";', undefined],
])('importing in %j', ([before = '', after]) => {
  expect(imported(before)).toBe(after);
});

test('a short name that is taken is refused', () => {
  expect(() => imported('import other.B;\nvar x:a.B|;')).toThrow('already means other.B');
  expect(() => imported('class B {}\nvar x:a.B|;')).toThrow('a type of its own');
});

test('any text keeps its offsets, and gives no error but ours', () => {
  const piece = fc.constantFrom(
    'import ',
    'a.B',
    ';',
    '"',
    "'",
    '${',
    '}',
    '/*',
    '*/',
    '//',
    '~/',
    '\\',
    '\n',
    '#if ',
    '😀',
    '|',
  );
  fc.assert(
    fc.property(fc.array(piece, { size: 'medium' }), (pieces) => {
      expect(blankOut(pieces.join(''))).toHaveLength(pieces.join('').length);
      try {
        imported(pieces.join(''));
      } catch (error) {
        expect(error).toBeInstanceOf(HaftError);
      }
    }),
  );
});

test('columns count code points', () => {
  expect([offsetAt('a\n😀é.x', 2, 4), codePointsBefore('a\n😀é.x', 6), offsetAt('ab', 9, 9)]).toEqual([6, 5, 2]);
});
