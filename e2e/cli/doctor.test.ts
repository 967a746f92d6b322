import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, expect } from 'vitest';
import type { HealthCheck } from '../../shared/contract/health';
import { read, writeFiles } from '../support/files';
import { appFiles, haxerc, pinText } from '../support/samples';
import type { RunOptions, Sandbox } from '../support/sandbox';
import { cachedRoot, writeStubs } from '../support/shims';
import { test } from '../support/test';

async function problems(sandbox: Sandbox, cwd: string, flags: string[] = [], options?: RunOptions) {
  const { code, stdout } = await sandbox.haft(cwd, ['doctor', '--json', ...flags], options);
  const findings = (JSON.parse(stdout) as HealthCheck[]).flatMap((check) => check.findings);
  expect(code).toBe(findings.some(({ severity }) => severity === 'error') ? 1 : 0);
  const serious = findings.filter(({ severity }) => severity !== 'info');
  return Object.fromEntries(serious.map(({ id, message, hint }) => [id, `${message} ${hint}`]));
}

describe.runIf(process.platform === 'linux' && process.arch === 'x64')('haft doctor', () => {
  test('it names the binary that wins, and the remedy', async ({ sandbox }) => {
    const [shims, other] = [join(sandbox.root, 'shims'), writeStubs(join(sandbox.root, 'other'), { haxe: '' })];
    await sandbox.haftOk(sandbox.home, ['shims', 'install', '--dir', shims]);
    const withPath = (...first: string[]) => ({ env: { PATH: [...first, sandbox.env.PATH].join(delimiter) } });
    expect(await problems(sandbox, sandbox.home, [], withPath(shims, other))).toEqual({});
    const { code, stdout } = await sandbox.haft(sandbox.home, ['doctor'], withPath(other, shims));
    expect(code).toBe(1);
    expect(stdout).toContain(`\`haxe\` starts ${other}/haxe`);
    expect(stdout).toContain(`Put ${shims} before ${other} on PATH`);

    writeFiles(shims, { lix: read(shims, 'lix').replace('haft.cjs', 'moved.cjs') });
    expect(await problems(sandbox, sandbox.home, [], withPath(shims))).toEqual({
      'shims broken': expect.stringContaining('moved or gone'),
    });
    expect(await problems(sandbox, sandbox.home, ['--fix'], withPath(shims))).toEqual({});
  });

  test('it repairs a dead compiler, a Neko for another processor, and a damaged library', async ({ sandbox }) => {
    await sandbox.mirror.publish({ name: 'aaa', version: '1.0.0' });
    const project = sandbox.project({
      ...appFiles('4.3.6', ['aaa']),
      'haxe_libraries/aaa.hxml': pinText('aaa', '1.0.0'),
    });
    expect(Object.keys(await problems(sandbox, project))).toEqual(['compiler', 'neko', 'pins missing']);
    expect(await problems(sandbox, project, ['--fix'])).toEqual({});

    writeStubs(join(sandbox.haxeRoot, 'versions/4.3.6'), { haxe: 'echo "libpcre.so: cannot open" >&2; exit 127' });
    const armHeader = Buffer.from('7f454c460201010000000000000000000300b700', 'hex');
    writeFiles(sandbox.haxeRoot, { 'neko/versions/2.4.0-linux64/neko': armHeader });
    writeFiles(cachedRoot(sandbox, 'aaa'), { 'src/Aaa.hx': '' });
    expect(await problems(sandbox, project)).toEqual({
      compiler: expect.stringContaining('does not start: libpcre.so: cannot open'),
      neko: expect.stringContaining('is built for linux-arm64, but Haxe 4.3.6 needs linux64'),
      'cache aaa/1.0.0/haxelib': expect.stringContaining('src/Aaa.hx'),
    });
    expect(await problems(sandbox, project, ['--fix'])).toEqual({});
    expect((await sandbox.haftOk(project, ['haxe', 'build.hxml'])).stdout).toContain('uses aaa 1.0.0');
  });

  test("it reports pins and git, and neither changes them nor runs the project's compiler", async ({ sandbox }) => {
    sandbox.installHaxe('4.3.6');
    const secret = pinText('secret', '1.0.0', { url: 'gh://me:made-up@github.com/o/r#abc', tail: 'own' });
    writeFiles(join(sandbox.cache, 'secret', '1.0.0', 'own'), { 'src/a': '' });
    const project = sandbox.project({
      '.haxerc': haxerc('./own'),
      'local/A.hx': '',
      'haxe_libraries/local.hxml': '-cp ${SCOPE_DIR}/local',
      'haxe_libraries/torn.hxml': '<<<<<<< ours',
      'haxe_libraries/secret.hxml': secret,
    });
    writeStubs(join(project, 'own'), { haxe: `: > '${project}/ran'` });
    const found = await problems(sandbox, project, ['--fix'], { env: { PATH: '/nowhere' } });
    expect(found).toEqual({
      'link local': expect.stringContaining('haft unlink local'),
      'pin torn': expect.stringContaining('merge conflict'),
      'token secret': expect.stringContaining('secret.hxml holds a token'),
      git: expect.stringContaining('git is not installed'),
    });
    expect(JSON.stringify(found)).not.toContain('made-up');
    expect([read(project, 'haxe_libraries/secret.hxml'), existsSync(join(project, 'ran'))]).toEqual([secret, false]);
    writeFiles(project, { '.haxerc': '{' });
    expect((await problems(sandbox, project)).Project).toContain('not valid JSON');
  });
});
