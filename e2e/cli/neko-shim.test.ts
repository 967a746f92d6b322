import { join } from 'node:path';
import { expect } from 'vitest';
import { downloadAll } from '../../electron/engine/install/download-all';
import { openScope } from '../../electron/engine/project/scope';
import { writeFiles } from '../support/files';
import { haxerc } from '../support/samples';
import { testJob } from '../support/sandbox';
import { linesOf, writeStubs } from '../support/shims';
import { isLinux64, test } from '../support/test';

test.runIf(isLinux64)('each compiler gets its own Neko', async ({ sandbox }) => {
  for (const [haxe, neko] of Object.entries({ '4.1.5': '2.3.0', '4.3.6': '2.4.0' })) {
    writeStubs(join(sandbox.haxeRoot, 'versions', haxe), { haxe: '' });
    writeStubs(join(sandbox.haxeRoot, 'neko/versions', `${neko}-linux64`), { neko: `echo ${neko} "$@"` });
  }
  const nekoOf = async (version: string) =>
    linesOf(await sandbox.haftOk(sandbox.project({ '.haxerc': haxerc(version) }, version), ['neko', 'a.n']));
  expect([await nekoOf('4.1.5'), await nekoOf('4.3.6')]).toEqual([['2.3.0 a.n'], ['2.4.0 a.n']]);
});

test.runIf(isLinux64)('haxelib gets a Neko, its search paths and its tools', async ({ sandbox }) => {
  const haxelib = 'echo "$NEKOPATH"; echo "${LD_LIBRARY_PATH%%:*}"; command -v nekotools; neko -version';
  writeStubs(join(sandbox.haxeRoot, 'versions/4.1.5'), { haxe: '', haxelib });
  const result = await sandbox.haftOk(sandbox.project({ '.haxerc': haxerc('4.1.5') }), ['haxelib', 'version']);
  const neko = join(sandbox.haxeRoot, 'neko/versions/2.3.0-linux64');
  expect(linesOf(result)).toEqual([neko, neko, join(neko, 'nekotools'), '2.3.0']);
});

test.runIf(isLinux64)("Neko is chosen by the compiler's architecture", async ({ sandbox }) => {
  const armHeader = Buffer.from('cffaedfe0c000001', 'hex');
  writeFiles(sandbox.haxeRoot, {
    // lix records every thin binary as Intel.
    'versions/4.3.6/platform.txt': 'mac64',
    'versions/4.3.6/haxe': armHeader,
    'neko/versions/2.4.0-mac64/neko': '',
  });
  const context = sandbox.context({ platform: 'darwin', arch: 'arm64' });
  const scope = openScope(context.host, sandbox.project({ '.haxerc': haxerc('4.3.6') }));
  expect(await downloadAll(context, scope, testJob())).toMatchObject({ downloaded: ['Neko 2.4.0'], failures: [] });
  expect(sandbox.mirror.asked('/neko/')).toEqual([expect.stringContaining('neko-2.4.0-osx-universal.tar.gz')]);
});

test('a release without a build for ARM Linux is refused beforehand', async ({ sandbox }) => {
  const context = sandbox.context({ platform: 'linux', arch: 'arm64' });
  const scope = openScope(context.host, sandbox.project({ '.haxerc': haxerc('4.2.5') }));
  const { failures } = await downloadAll(context, scope, testJob());
  expect(failures[0]?.message).toMatch(/no build for Linux on arm64.*Linux x64, macOS and Windows/);
  expect(sandbox.mirror.asked('haxe-4.2.5')).toEqual([]);
});
