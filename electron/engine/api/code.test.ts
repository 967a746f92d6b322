import { chmodSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect } from 'vitest';
import { realCompilers, wordApp } from '../../../e2e/support/builds';
import { type Files, read, writeFiles } from '../../../e2e/support/files';
import { mainClass } from '../../../e2e/support/samples';
import type { Sandbox } from '../../../e2e/support/sandbox';
import { test as base } from '../../../e2e/support/test';
import type { CallName, Input, Output } from '../../../shared/contract';
import { HaftError } from '../../../shared/errors';
import { Session } from '../operations/session';
import { createDispatch } from '.';

const test = base.extend<{ session: Session }>({
  session: async ({ sandbox }, use) => {
    const session = new Session(sandbox.host());
    await use(session);
    await session.close();
  },
});

async function open(sandbox: Sandbox, session: Session, version: string, files: Files = {}) {
  sandbox.installHaxe(version);
  const project = sandbox.project(wordApp(version, files));
  await session.projects.open(project);
  const dispatch = createDispatch(session, {});
  const call = async <Name extends CallName>(name: Name, input: Omit<Input<Name>, 'project'>) => {
    const outcome = await dispatch(name, { project, ...input });
    if (outcome.ok) return outcome.value as Output<Name>;
    throw HaftError.from(outcome.failure);
  };
  return { project, call };
}

const tool =
  'package kit;\nclass Tool {\n\t/** Tells. **/\n\tpublic static function ask(a:Int, ?b:String):Bool return a > 0;\n}';

/** Unsaved text for Main, with the cursor at the `|`, after text that is not ASCII. */
function cursor(body: string) {
  const marked = mainClass(`trace("é😀😀 %PATH%"); ${body}`);
  return { file: 'src/Main.hx', text: marked.replace('|', ''), offset: marked.indexOf('|') };
}

describe.for(realCompilers)('on Haxe %s', (version) => {
  test('unsaved text gets code help, and leaves no trace in the next build', async ({ sandbox, session }) => {
    const { project, call } = await open(sandbox, session, version, { 'src/kit/Tool.hx': tool });
    await call('build.start', {});
    const built = read(project, 'out.js');

    expect(await call('code.complete', cursor('kit.Tool.|'))).toEqual([
      { name: 'ask', kind: 'method', detail: '(a:Int, ?b:String):Bool', documentation: 'Tells.' },
    ]);
    expect(await call('code.complete', cursor('new |'))).toContainEqual(
      expect.objectContaining({ importPath: 'haxe.ds.StringMap' }),
    );
    expect(await call('code.hover', cursor('kit.Tool.a|sk(1);'))).toMatchObject({ text: 'ask(a:Int, ?b:String):Bool' });
    expect(await call('code.signature', cursor('kit.Tool.ask(1, |);'))).toMatchObject({
      parameters: ['a:Int', '?b:String'],
      active: 1,
    });
    expect(await call('code.definition', cursor('kit.Tool.a|sk(1);'))).toEqual({
      file: join(project, 'src/kit/Tool.hx'),
      line: 4,
      column: 25,
    });
    const { file, text } = cursor('Std.parseInt(123);');
    const [error] = await call('code.diagnostics', { file, text });
    expect([text.slice(error?.from, error?.to), error?.message]).toEqual([
      '123',
      expect.stringContaining('Int should be String'),
    ]);
    expect(await call('code.diagnostics', cursor('new StringMap();'))).toContainEqual(
      expect.objectContaining({ isUnresolved: true }),
    );
    await session.context.settings.update(() => ({ arrowSignatures: true }));
    expect((await call('code.complete', cursor('kit.Tool.|')))[0]?.detail).toBe('a:Int -> ?b:String -> Bool');

    await call('code.diagnostics', cursor('trace(Word.get());'));
    await call('build.start', {});
    expect((await call('build.history', {}))[0]).toMatchObject({ state: 'succeeded' });
    expect(read(project, 'out.js')).toBe(built);
  });

  test('code that differs under #if display is completed, and unused types are offered', async ({
    sandbox,
    session,
  }) => {
    const { call } = await open(sandbox, session, version, {
      'src/Embed.hx':
        'class Embed { #if !display macro public static function build():Array<haxe.macro.Expr.Field> return null; #end }',
      'src/Base.hx': '@:autoBuild(Embed.build()) class Base {}',
      'src/Data.hx': 'class Data #if !display extends Base #end { public static var size = 1; }',
      'src/kit/Tool.hx': tool,
    });
    for (let round = 0; round < 3; round++) {
      expect(await call('code.complete', cursor('Data.|'))).toContainEqual(expect.objectContaining({ name: 'size' }));
      expect(await call('code.complete', cursor('|'))).toContainEqual(
        expect.objectContaining({ importPath: 'kit.Tool' }),
      );
    }
  });

  test('code help before the first build does not change its output', async ({ sandbox, session }) => {
    const body = 'for (k => v in ["a" => 1]) trace(k, haxe.Json.stringify(v), StringTools.trim(Word.get()));';
    const { project, call } = await open(sandbox, session, version, { 'src/Main.hx': mainClass(body) });
    await sandbox.haftOk(project, ['build']);
    const direct = read(project, 'out.js');
    await call('code.diagnostics', { file: 'src/Main.hx', text: mainClass(body) });
    await call('code.complete', cursor(`${body} "".|`));
    await call('build.start', {});
    expect(read(project, 'out.js')).toBe(direct);
  });
});

test('completions follow the active target', async ({ sandbox, session }) => {
  const { call } = await open(sandbox, session, '4.3.6', {
    'build.hxml': '-cp src\n-main Main\n--each\n--interp\n--next\n-js out.js\n# display completions',
    'src/Word.hx': 'class Word { public static var #if js web #else other #end = 1; }',
  });
  const names = async () => (await call('code.complete', cursor('Word.|'))).map(({ name }) => name);
  expect(await names()).toEqual(['web']);
  await call('build.choose', { changes: { activeTargets: { 'build.hxml': 'interp Main' } } });
  expect(await names()).toEqual(['other']);
});

test('symbols are found in the project, its libraries and std, with no server', async ({ sandbox, session }) => {
  writeFiles(sandbox.cache, { 'kit/1/src/kit/Tool.hx': tool });
  const { call } = await open(sandbox, session, '4.3.6', {
    'build.hxml': '-cp src\n-lib kit\n-js out.js',
    'haxe_libraries/kit.hxml': '-cp ${HAXE_LIBCACHE}/kit/1/src',
    'src/ui/Parts.hx': 'package ui;\nclass Timer {}',
  });
  const best = async (query: string) => (await call('code.symbols', { query }))[0];
  expect([await best('word'), await best('tool.as'), await best('StringMap')]).toMatchObject([
    { name: 'Word', line: 1 },
    { name: 'ask', line: 4 },
    { file: expect.stringContaining(join('js', '_std')) },
  ]);
  expect(await call('code.typesNamed', { name: 'Timer' })).toEqual([
    'haxe.Timer',
    'haxe.display.Protocol.Timer',
    'ui.Parts.Timer',
  ]);
  expect((await call('code.classPaths', {})).map(({ owner }) => owner)).toEqual([
    'kit',
    'project',
    'project',
    'std',
    'std',
  ]);
  expect(await call('server.status', {})).toMatchObject({ state: 'stopped', log: [] });
});

test.for([
  ['CRLF with a mark', Buffer.from('\ufeffé\r\nold\r\n'), Buffer.from('\ufeffé\r\nnew\r\n')],
  ['mixed line ends', Buffer.from('a\nold\r\nb\rc'), Buffer.from('a\nnew\r\nb\rc')],
  ['the Western code page', Buffer.from('é old', 'latin1'), Buffer.from('é new', 'latin1')],
  ['mixed ends of changed lines', Buffer.from('old\r\nold\nc\r\n'), Buffer.from('new\r\nnew\nc\r\n')],
  [
    'stray bytes among UTF-8',
    Buffer.from('\xa9 old \xe4\xb8\x96\xe4\n', 'latin1'),
    Buffer.from('\xa9 new \xe4\xb8\x96\xe4\n', 'latin1'),
  ],
  ['UTF-16', Buffer.from('\ufeffold\r\n', 'utf16le'), Buffer.from('\ufeffnew\r\n', 'utf16le')],
] as const)('saving keeps %s', async ([, before, after], { sandbox, session }) => {
  const { project, call } = await open(sandbox, session, '4.3.6', { 'a.txt': before });
  chmodSync(join(project, 'a.txt'), 0o666);
  const { text, version } = await call('code.read', { file: 'a.txt' });
  await call('code.save', { file: 'a.txt', text: text.replaceAll('old', 'new'), version });
  expect(readFileSync(join(project, 'a.txt'))).toEqual(after);
  expect(statSync(join(project, 'a.txt')).mode & 0o777).toBe(0o666);
});

test('a change made elsewhere, the cache and files outside the project are never written', async ({
  sandbox,
  session,
}) => {
  const { project, call } = await open(sandbox, session, '4.3.6');
  const source = await call('code.read', { file: 'src/Word.hx' });
  writeFiles(project, { 'src/Word.hx': 'theirs' });
  await expect(call('code.save', source)).rejects.toMatchObject({ code: 'changed-elsewhere' });
  expect(read(project, 'src/Word.hx')).toBe('theirs');

  const cached = await call('code.read', { file: join(writeFiles(sandbox.cache, { 'A.hx': 'a' }), 'A.hx') });
  expect(cached.isReadOnly).toBe(true);
  await expect(call('code.save', cached)).rejects.toMatchObject({ code: 'read-only' });

  symlinkSync(writeFiles(join(sandbox.home, 'private'), { 'note.txt': 'mine' }), join(project, 'link'), 'junction');
  for (const file of ['../private/note.txt', 'link/note.txt'])
    await expect(call('code.read', { file })).rejects.toMatchObject({ code: 'outside-project' });
});
