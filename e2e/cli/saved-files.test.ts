import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { writeFiles } from '../support/files';
import { appFiles, pinText } from '../support/samples';
import { test } from '../support/test';

const version = '1.0.0';

const savings: Record<string, (text: string) => Buffer> = {
  'a BOM': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'comments in a legacy code page': (text) => Buffer.from(text.replace('mön', 'm\xc3\xb6n'), 'latin1'),
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
};

test.for(Object.keys(savings))(
  'files saved with %s give the same result, and a rewrite keeps their form',
  async (name, { sandbox }) => {
    sandbox.installHaxe('4.2.5', '4.3.6');
    for (const library of ['pinned', 'hmm', 'manifest', 'lime'])
      await sandbox.mirror.publish({ name: library, version });
    const haxerc = (haxe: string) => `{\n  // café\n  "version": "${haxe}",\n  "mine": [1,],\n}\n`;
    const texts = {
      '.haxerc': haxerc('4.2.5'),
      'build.hxml': '# café\n-cp "mön src"\n-lib PINNED\n-main Main\n--interp\n',
      'haxe_libraries/pinned.hxml': `${pinText('pinned', version)}\n# café\n`,
      'hmm.json': '{\n/* café */ "dependencies": [{"name": "hmm", "type": "haxelib"},]}',
      'haxelib.json': '{"description": "café",\n"dependencies": {"manifest": "",}}',
      'sub/project.xml': '<?xml version="1.0"?>\n<project title="café & co"><haxelib name="lime"/></project>',
    };
    const save = savings[name];
    const project = sandbox.project({
      ...Object.fromEntries(Object.entries(texts).map(([path, text]) => [path, save(text)])),
      'mön src/Main.hx': appFiles('', ['pinned'])['src/Main.hx'],
    });
    expect((await sandbox.haftOk(project, ['build'])).stdout).toBe('Compiled by Haxe 4.2.5\nuses pinned 1.0.0\n');
    expect((await sandbox.haftOk(project, ['import'])).stdout.match(/^. \w+/gm)).toEqual([
      '+ hmm',
      '+ lime',
      '+ manifest',
    ]);
    await sandbox.haftOk(project, ['use', '4.3.6']);
    await sandbox.haftOk(project, ['add', 'hmm', '--to', 'build.hxml']);
    expect(readFileSync(join(project, '.haxerc'))).toEqual(save(haxerc('4.3.6')));
    expect(readFileSync(join(project, 'build.hxml'))).toEqual(
      save(texts['build.hxml'].replace('PINNED\n', 'PINNED\n-lib hmm\n')),
    );
  },
);

test('what is ambiguous is named with its file, line and cause, and hides nothing else', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  const project = sandbox.project({ ...appFiles('4.3.6'), 'haxe_libraries/good.hxml': pinText('good', version) });
  const failureOf = async (files: Record<string, string>, args = ['build']) => {
    const result = await sandbox.haft(writeFiles(project, files), args);
    expect(result.code).toBe(1);
    return result.stderr;
  };
  expect(await failureOf({ 'build.hxml': '-cp src\n<<<<<<< HEAD\n' })).toContain(
    'build.hxml:2 has an unresolved merge conflict',
  );
  expect(await failureOf({ 'build.hxml': 'other.hxml', 'other.hxml': '\nbuild.hxml' })).toContain(
    'other.hxml:2: an hxml file includes itself',
  );
  const doubling = Object.fromEntries(
    Array.from({ length: 40 }, (_, depth) => [
      `d${depth}.hxml`,
      depth === 39 ? '-D x' : `d${depth + 1}.hxml\nd${depth + 1}.hxml`,
    ]),
  );
  expect(await failureOf({ ...doubling, 'build.hxml': 'd0.hxml' })).toContain('more than 500000 arguments');
  expect(await failureOf({ 'build.hxml': '#'.repeat(9e6) })).toContain('over the limit of 8.0 MB');
  expect(await failureOf({ 'hmm.json': '{\n<<<<<<< HEAD\n}' }, ['import'])).toContain(
    'hmm.json:2 has an unresolved merge conflict',
  );
  if (process.platform === 'linux') {
    expect(
      await failureOf({ 'build.hxml': '-lib a\n--interp', 'haxe_libraries/a.hxml': '', 'haxe_libraries/A.hxml': '' }),
    ).toContain('differ only by letter case');
  }
  writeFiles(project, { 'haxe_libraries/torn.hxml': '>>>>>>> theirs' });
  const listed = JSON.parse((await sandbox.haftOk(project, ['list', '--json'])).stdout);
  expect(listed).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ name: 'good', state: 'missing' }),
      expect.objectContaining({ name: 'torn', state: 'broken' }),
    ]),
  );
});
