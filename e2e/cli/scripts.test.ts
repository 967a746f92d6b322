import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { writeFiles } from '../support/files';
import { haxerc, mainClass } from '../support/samples';
import { cachedLibrary, linesOf } from '../support/shims';
import { isWindows, test } from '../support/test';

const script = (body: string, header = '') => `${header}package tools;\n${mainClass(body).replace('Main', 'Go')}`;

test("a script is looked for in lix's order", async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  const project = sandbox.project({
    '.haxerc': haxerc('4.3.6'),
    'haxelib.json': JSON.stringify({ name: 'own', classPath: 'src', dependencies: { a: '' } }),
    'tools/Go.hx': script('Sys.print("root " + Sys.args().join("|"));'),
    'scripts/tools/Go.hx': script('Sys.print("scripts");'),
    'src/tools/Go.hx': script('Sys.print(A.describe());'),
    ...cachedLibrary(sandbox, { name: 'a' }),
  });
  const run = (gone?: string) =>
    sandbox.haft(join(writeFiles(project, gone ? { [gone]: null } : {}), 'src'), ['tools.Go', 'a b', '--help']);
  expect((await run()).stdout).toBe('root a b|--help');
  expect((await run('tools')).stdout).toBe('scripts');
  expect((await run('scripts')).stdout).toBe('a 1.0.0');
  expect(await run('src/tools')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Class not found: tools.Go'),
  });
});

test('#! and //! lines give the compiler its arguments', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  const header = '#!/usr/bin/env haft\n//! -lib a\n\n//! -D loud -D very\n';
  const project = sandbox.project({
    '.haxerc': haxerc('4.3.6'),
    'scripts/tools/Go.hx': script('#if (loud && very) Sys.print(A.describe()); #end Sys.exit(4);', header),
    'Two.hx': '//! -D a --next -D b\nclass Two {}',
    ...cachedLibrary(sandbox, { name: 'a' }),
  });
  for (const name of ['tools.Go', './scripts/tools/Go.hx'])
    expect(await sandbox.haft(project, [name])).toMatchObject({ code: 4, stdout: 'a 1.0.0' });
  expect((await sandbox.haft(project, ['Two'])).stderr).toContain('must make a single build');
});

test('with hxnodejs a script runs on Node, and leaves nothing behind', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  const project = sandbox.project({
    '.haxerc': haxerc('4.3.6'),
    'package.json': '{"type":"module"}',
    'tools/Go.js': 'mine',
    'tools/Go.hx': script(
      'js.Syntax.code("console.log(typeof require, process.argv.slice(2).join())");',
      '//! -lib hxnodejs\n',
    ),
    ...cachedLibrary(sandbox, { name: 'hxnodejs' }),
  });
  expect(linesOf(await sandbox.haftOk(project, ['tools.Go', 'x', 'y']))).toEqual(['function x,y']);
  expect(readdirSync(join(project, 'tools')).sort()).toEqual(['Go.hx', 'Go.js']);
});

test.skipIf(isWindows)(
  'exec gives children the toolchain, and --haxe overrides the pin for one run',
  async ({ sandbox }) => {
    sandbox.installHaxe('4.3.6');
    const project = sandbox.project({ '.haxerc': haxerc('4.3.6') });
    const child = ['--', 'sh', '-c', 'cd / && haxe --version; exit 5'];
    expect(await sandbox.haft(project, ['exec', '--haxe', '4.1.5', ...child])).toMatchObject({
      code: 5,
      stdout: '4.1.5\n',
    });
    expect((await sandbox.haft(project, ['exec', ...child])).stdout).toBe('4.3.6\n');
    const masked = sandbox.project({ '.mask': '4.1.5' }, 'masked');
    expect((await sandbox.haft(masked, ['exec', ...child])).stdout).toBe('4.1.5\n');
    expect((await sandbox.haft(project, ['exec', 'no-such-program'])).stderr).toContain(
      'no-such-program was not found',
    );
  },
);
