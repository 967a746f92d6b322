import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { shellWord } from '../../electron/engine/system/shell-word';
import { read, writeFiles } from '../support/files';
import { haftScript } from '../support/places';
import { appFiles, haxerc, pinText } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { cachedRoot } from '../support/shims';
import { isLinux64, isWindows, test } from '../support/test';

const version = '1.0.0';
const script = 'echo ran >> "${HOME}/runs"';
const runs = ({ home }: Sandbox) => (existsSync(join(home, 'runs')) ? read(home, 'runs') : '');
const scriptedPin = (command = script) => ({
  'haxe_libraries/a.hxml': `${pinText('a', version)}\n# @post-install: ${command}`,
});

async function projectWith(sandbox: Sandbox, files = {}, key = 'postDownload'): Promise<string> {
  sandbox.installHaxe('4.3.6');
  await sandbox.mirror.publish({ name: 'a', version, manifest: { [key]: script } });
  return sandbox.project({ ...appFiles('4.3.6', ['a']), ...files });
}

/** Runs Haft in a real terminal, from util-linux, and types an answer once it asks. */
async function answering(sandbox: Sandbox, cwd: string, command: string, answer: string) {
  const line = [process.execPath, haftScript, ...command.split(' ')].map((word) => shellWord('linux', word)).join(' ');
  const { child, output, finished } = sandbox.start('script', ['-qec', `exec ${line}`, '/dev/null'], { cwd });
  await expect.poll(() => output.stdout).toContain('Run them? [y/N]');
  expect(runs(sandbox)).toBe('');
  child.stdin?.write(answer);
  return finished;
}

const inTerminal = test.skipIf(!isLinux64);
const onUnix = test.skipIf(isWindows);

inTerminal.for(['download', 'build', 'haxe --run install-libs', 'lix download', 'add a', 'lix --silent +lib a'])(
  'in a terminal, `%s` shows a script and waits for a yes',
  async (command, { sandbox }) => {
    const project = await projectWith(sandbox, command.endsWith(' a') ? {} : scriptedPin());
    const { code, stdout } = await answering(sandbox, project, command, 'y\n');
    expect(stdout).toContain(script);
    expect([code, runs(sandbox)]).toEqual([0, 'ran\n']);
  },
);

inTerminal(
  'Enter, the end of input and Ctrl+C run no script, and the next download asks again',
  async ({ sandbox }) => {
    const project = await projectWith(sandbox, scriptedPin());
    for (const [answer, code] of [
      ['\x03', 130],
      ['\n', 0],
      ['\x04', 0],
    ] as const)
      expect((await answering(sandbox, project, 'download', answer)).code).toBe(code);
    expect(runs(sandbox)).toBe('');
  },
);

onUnix.for(['postDownload', 'postInstall'])(
  'a skipped %s is named by builds, and run by a download',
  async (key, { sandbox }) => {
    const project = await projectWith(sandbox, {}, key);
    await sandbox.haftOk(project, ['add', 'a', '--ignore-scripts']);
    for (const args of [['build'], ['haxe', 'build.hxml'], ['doctor']]) {
      const { stdout, stderr } = await sandbox.haft(project, args);
      expect(stdout + stderr).toContain('A script of a has not been run');
    }
    expect(runs(sandbox)).toBe('');
    for (const _ of ['runs it', 'has nothing to do']) await sandbox.haftOk(project, ['download']);
    expect(runs(sandbox)).toBe('ran\n');
    expect((await sandbox.haftOk(project, ['build'])).stderr).not.toContain('script');
  },
);

onUnix('questions run no script and keep an alias, and the next build sees to both', async ({ sandbox }) => {
  const project = await projectWith(sandbox, { ...scriptedPin(), '.haxerc': haxerc('stable') });
  for (const question of [
    'classpaths',
    'tags',
    'complete src/Main.hx:3:7',
    'haxe --version',
    'haxe --run show-version',
    'haxelib version',
    'neko -version',
    'exec true',
  ])
    await sandbox.haftOk(project, question.split(' '));
  expect([runs(sandbox), read(project, '.haxerc')]).toEqual(['', haxerc('stable')]);
  await sandbox.haftOk(project, ['build']);
  expect([runs(sandbox), read(project, '.haxerc')]).toEqual(['ran\n', haxerc('4.3.6')]);
});

onUnix("a script gets a variable's value, and no message does", async ({ sandbox }) => {
  const command = 'echo ${SECRET} > "$HOME/runs"; exit 3';
  const project = await projectWith(sandbox, scriptedPin(command));
  await sandbox.mirror.publish({ name: 'b', version, manifest: { postInstall: command } });
  writeFiles(sandbox.haftHome, { 'settings.json': JSON.stringify({ format: 1, verboseLog: true }) });
  for (const args of ['download', 'download --ignore-scripts', 'add b --dry-run', 'add b --dry-run --json', 'add b']) {
    const { stdout, stderr } = await sandbox.haft(project, args.split(' '), { env: { SECRET: 'made-up' } });
    expect(stdout + stderr).toContain('echo ${SECRET}');
    expect(stdout + stderr + read(sandbox.haftHome, 'haft.log')).not.toContain('made-up');
  }
  expect(runs(sandbox)).toBe('made-up\n');
});

onUnix("an edit made before a skipped script runs is not taken for the script's work", async ({ sandbox }) => {
  const project = await projectWith(sandbox, scriptedPin());
  for (const args of [['lock'], ['download', '--ignore-scripts']]) await sandbox.haftOk(project, args);
  writeFiles(cachedRoot(sandbox, 'a'), { 'src/A.hx': 'mine' });
  expect([(await sandbox.haft(project, ['download'])).code, runs(sandbox)]).toEqual([1, '']);
  await sandbox.haftOk(writeFiles(project, { 'haft.lock': null }), ['download']);
  expect(runs(sandbox)).toBe('ran\n');
  expect((await sandbox.haft(project, ['cache', 'verify'])).stdout).toContain('changed src/A.hx');
});
