import fc from 'fast-check';
import { expect, test } from 'vitest';
import { declarationsIn } from './declarations';

test('types and fields are found, and locals, comments and strings are not', () => {
  const { pack, declarations } = declarationsIn(`package a.b;
/* class No {} */ @:native("class Nor") private final class A<T:{x:Int}> {
  static final text = '\${f('x')} function no';
  #if js function one() { #else function two() { #end var local = ~/{/; function inner() {} }
  public function new() {}
}
enum E { @:doc("x") Red; Rgb(r:Int); }
enum abstract Level(Int) { var Low; }
abstract class Base { abstract function go():Void; }
typedef Point = { var ?x:Int; }
function main() { var hidden; }`);
  expect(pack).toBe('a.b');
  expect(declarations.map(({ line, kind, owner, name }) => `${line} ${kind} ${owner ?? ''}.${name}`)).toEqual([
    ...['2 class .A', '3 variable A.text', '4 function A.one', '4 function A.two', '5 function A.new'],
    ...['7 enum .E', '7 constructor E.Red', '7 constructor E.Rgb', '8 abstract .Level', '8 variable Level.Low'],
    ...['9 class .Base', '9 function Base.go', '10 typedef .Point', '10 variable Point.x', '11 function .main'],
  ]);
  expect(declarations.filter(({ isPrivate }) => isPrivate)).toMatchObject([{ name: 'A' }]);
});

test('whatever is found in any text stands on its line', () => {
  const piece = fc.constantFrom(
    'class ',
    'enum ',
    'var ',
    'A',
    '{',
    '}',
    ';',
    '\n',
    '"',
    '/*',
    '#if a ',
    '#else ',
    '#end ',
  );
  fc.assert(
    fc.property(fc.array(fc.oneof(piece, piece, fc.string()), { size: 'medium' }), (pieces) => {
      const lines = pieces.join('').split('\n');
      for (const { name, line } of declarationsIn(pieces.join('')).declarations)
        expect(lines[line - 1]).toContain(name);
    }),
  );
});
