import { resolve } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { serialize } from '../../../e2e/mirror/haxelib-host';
import { assertOnlyOurErrors, textFrom } from '../../../e2e/support/fuzz';
import { librariesIn, parseHxml } from '../../../shared/hxml';
import { describe } from '../formats';
import { withLibraryLines } from '../formats/hxml-edit';
import { graphOf } from '../graph/build';
import { readingOf } from '../graph/pins/reading';
import { parseHaxerc } from '../project/haxerc';
import { filesInMemory, ProjectState } from '../project/state';
import { layoutOf } from '../storage/layout';
import { decodeText, editableText } from '../system/text';
import { parseNightlyListing } from '../toolchain/releases';
import { MalformedSerialization, serializeStrings, unserialize } from './haxe-serialization';
import { commitOfRef, parseRefs } from './refs';

const reading = readingOf(
  { folder: resolve('/none'), layout: layoutOf({ env: {}, home: '/', platform: 'linux' }), env: {} },
  'linux',
);

/** A description holds what went wrong instead of throwing it, and none of that may be a bug. */
function readAs(name: string, text: string): void {
  const { folder } = reading.place;
  const file = resolve(folder, name);
  const { problems } = describe(
    { ...reading, read: (asked) => (asked === file ? text : undefined) },
    { file, cwd: folder },
  );
  expect(problems.filter(({ failure }) => failure.code === 'unexpected')).toEqual([]);
}

const jsonPieces = [
  '{',
  '}',
  '[',
  ']',
  ',',
  ':',
  '"version"',
  '"dependencies"',
  '"name"',
  '"type"',
  '"git"',
  '"url"',
  '"4.3.6"',
  '"__proto__"',
  'null',
  '1',
  '//',
  '/*',
  '\n',
];
const xmlPieces = [
  '<project>',
  '</project>',
  '<haxelib ',
  'name="a"',
  ' version="1"',
  '/>',
  '>',
  '<!--',
  '-->',
  '<!DOCTYPE ',
  '<![CDATA[',
  '&',
  '<__proto__/>',
  '"',
];
const hxmlPieces = [
  '-lib ',
  '--library=',
  'a',
  'b.hxml',
  'build.hxml',
  ':1.0.0',
  '--run',
  '--next',
  '-cp',
  '\n',
  ' ',
  '"',
];

test("the registry's own replies are read, also with bytes that are not UTF-8", () => {
  expect(serializeStrings(['api', 'infos']) + serializeStrings(['my.demo'])).toBe('ay3:apiy5:infoshay7:my.demoh');
  expect(unserialize('loy4:namey7:my.demoy2:idi1goR0y5:demo2R2i2gh')).toEqual([
    { name: 'my.demo', id: 1 },
    { name: 'demo2', id: 2 },
  ]);
  expect(unserialize('ay7:a%F6+b.u2d1.5i-3h')).toEqual(['aö b.', null, null, 1.5, -3]);
});

test('whatever is serialised is read back', () => {
  const text = fc.string({ unit: 'grapheme' });
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      text,
      fc.integer(),
      fc.boolean(),
      fc.constant(null),
      fc.array(tie('value')),
      fc.dictionary(text, tie('value')),
    ),
  }));
  fc.assert(
    fc.property(value, (original) => JSON.stringify(unserialize(serialize(original))) === JSON.stringify(original)),
  );
});

test('text is read by its byte-order mark, and else as UTF-8', () => {
  const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');
  fc.assert(
    fc.property(fc.string({ unit: 'grapheme' }), (rest) => {
      const text = `#${rest}`;
      for (const bytes of [Buffer.from(text), Buffer.from(`\ufeff${text}`), utf16(text), utf16(text).swap16()])
        expect([decodeText(bytes), editableText(bytes).text]).toEqual([text, text]);
    }),
  );
});

test('any bytes come back from an edit that changes nothing', () => {
  const marks = fc.constantFrom([], [0xef, 0xbb, 0xbf], [0xff, 0xfe], [0xfe, 0xff]);
  fc.assert(
    fc.property(marks, fc.uint8Array({ maxLength: 200, size: 'max' }), (mark, rest) => {
      const bytes = Buffer.from([...mark, ...rest]);
      const { text, encode } = editableText(bytes);
      expect(encode(text)).toEqual(bytes);
    }),
  );
});

test('a ref is matched exactly, and an annotated tag gives its commit', () => {
  const [a, b, c] = ['a', 'b', 'c'].map((digit) => digit.repeat(40));
  const refs = parseRefs(
    `001e# service=git-upload-pack\n00000050${a} HEAD\0symref=HEAD:refs/heads/main\n003f${b} refs/heads/feature/main\n${b}\trefs/tags/v1\n${c}\trefs/tags/v1^{}\n`,
  );
  expect([undefined, 'main', 'feature/main', 'v1'].map((ref) => commitOfRef(refs, ref))).toEqual([a, undefined, b, c]);
});

test('a -lib line joins the first build, in the spelling of those that are there', () => {
  expect(withLibraryLines('--library a\n--each\n-lib b\n', 'x', ['A', 'b'])).toBe(
    '--library a\n--library b\n--each\n-lib b\n',
  );
  fc.assert(
    fc.property(textFrom(hxmlPieces), (text) =>
      librariesIn(parseHxml(withLibraryLines(text, 'x', ['new']), 'x')).some(({ name }) => name === 'new'),
    ),
  );
});

test('any text gives a result or an error of ours', { timeout: 900_000 }, () => {
  assertOnlyOurErrors(
    textFrom([...'ntfzidyRaloxhgu', '1', '3:', '99999999', '%', '%C3']),
    unserialize,
    MalformedSerialization,
  );
  assertOnlyOurErrors(textFrom(jsonPieces), (text) => parseHaxerc(text, 'x'));
  assertOnlyOurErrors(
    fc.oneof(
      textFrom(jsonPieces),
      fc.json().map((json) => `{"dependencies":[${json}]}`),
    ),
    (text) => readAs('hmm.json', text),
  );
  assertOnlyOurErrors(textFrom(jsonPieces), (text) => [readAs('a.flow', text), readAs('haxelib.json', text)]);
  assertOnlyOurErrors(textFrom(xmlPieces), (text) => readAs('project.xml', text));
  assertOnlyOurErrors(fc.uint8Array(), (bytes) => decodeText(Buffer.from(bytes)));
  assertOnlyOurErrors(
    textFrom(['2025-07-04 10:11:12 ', '1 ', '<a href="haxe_', '2025-07-04_', 'development_', 'abc', '.zip"', '\n']),
    (text) => [parseNightlyListing(text, ''), parseRefs(text)],
  );
  const paths = fc.constantFrom('build.hxml', 'b.hxml', 'haxe_libraries/a.hxml', 'haxe_libraries/A.hxml');
  assertOnlyOurErrors(fc.array(fc.tuple(paths, textFrom(hxmlPieces)), { maxLength: 4 }), (files) =>
    graphOf(
      files.reduce(
        (state, [path, text]) => state.with(path, Buffer.from(text)),
        new ProjectState(
          reading.place.folder,
          filesInMemory([], () => undefined),
        ),
      ),
      reading,
    ),
  );
});
