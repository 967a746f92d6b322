import { expect } from 'vitest';
import { readZip } from '../support/releases';
import { libraryFiles, mainClass } from '../support/samples';
import { test } from './machine/user';

export function releaseScenarios(): void {
  test('tests run side by side, and a page is exported with forward slashes', async ({ user }) => {
    user.write({
      'tests.hxml': '-cp src\r\n-main Main\r\n',
      'build.hxml': 'tests.hxml\r\n-js bin/main.js\r\n',
      'src/Main.hx': mainClass('trace("art/a.png"); #if js if (!js.Browser.supported) throw "no page"; #end'),
      'index.html': '<script src="bin/main.js"></script>',
      'art/a.png': '',
    });
    const { stdout, stderr } = await user.haft(['test', '--target', 'interp,js']);
    expect(stdout, stderr).toMatch(/interp +passed.*js +failed/s);
    expect(stderr).toContain('no page');
    await user.haftOk(['export', '--out', 'game.zip']);
    expect(Object.keys(await readZip(user.local('game.zip')))).toEqual(
      expect.arrayContaining(['art/a.png', 'bin/main.js', 'index.html']),
    );
    expect(user.has('bin\\main.js')).toBe(false);
  });

  test('a release is checked', async ({ user }) => {
    user.write(libraryFiles({ name: 'kit', version: '1.0.0', manifest: { contributors: ['ann'] } }));
    expect(await user.haftOk(['publish', '--dry-run'])).toMatch(/src\/Kit\.hx.*1 module compiled/s);
  });
}
