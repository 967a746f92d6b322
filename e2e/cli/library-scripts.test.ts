import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { isAlive } from '../support/builds';
import { type Files, read, writeFiles } from '../support/files';
import { pinsOf } from '../support/libraries';
import { haxerc, mainClass, pinText } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { cachedRoot } from '../support/shims';
import { isWindows, test } from '../support/test';

const onUnix = test.skipIf(isWindows);

/** The count is a brake, in case a script starts itself again. */
const counted = (name: string, body: string) =>
  `echo ${name} >> "$HOME/runs"\n[ $(wc -l < "$HOME/runs") -lt 5 ] || exit 9\n${body}\n`;

async function publishScripted(sandbox: Sandbox, name: string, body: string, files: Files = {}, key = 'postDownload') {
  const command = key === 'postDownload' ? 'sh prepare.sh' : 'sh ${DOWNLOAD_LOCATION}/prepare.sh';
  const library = { name, version: '1.0.0', manifest: { [key]: command } };
  await sandbox.mirror.publish({ ...library, files: { 'prepare.sh': counted(name, body), ...files } });
  const script = `# @post-install: cd \${HAXE_LIBCACHE}/${name}/1.0.0/haxelib && ${command}`;
  return { [`haxe_libraries/${name}.hxml`]: `${pinText(name, '1.0.0')}\n${script}` };
}

function projectWith(sandbox: Sandbox, files: Files = {}): string {
  sandbox.installHaxe('4.3.6');
  return sandbox.project({ '.haxerc': haxerc('4.3.6'), 'build.hxml': '-lib a\n-cmd echo built', ...files });
}

const runs = (sandbox: Sandbox) => read(sandbox.home, 'runs').trim().split('\n');

onUnix.for([['download'], ['build'], ['lix', 'download'], ['add', 'a'], ['lix', 'install', 'haxelib:a']])(
  'a script that downloads and builds runs once, begun by %s %s',
  async (command, { sandbox }) => {
    const pin = await publishScripted(sandbox, 'a', 'lix download && haft download && haxe -lib a --no-output A');
    await sandbox.haftOk(projectWith(sandbox, /add|install/.test(`${command}`) ? {} : pin), command);
    expect(runs(sandbox)).toEqual(['a']);
  },
);

onUnix("two scripts that each download the project do not run each other's twice", async ({ sandbox }) => {
  const pins = await Promise.all(['a', 'b'].map((name) => publishScripted(sandbox, name, 'lix download')));
  await sandbox.haftOk(projectWith(sandbox, Object.assign({}, ...pins)), ['download']);
  expect(runs(sandbox).sort()).toEqual(['a', 'b']);
});

onUnix("a script downloads and builds with its library's own pins", async ({ sandbox }) => {
  for (const version of ['1.0.0', '2.0.0']) await sandbox.mirror.publish({ name: 'helper', version });
  const pin = await publishScripted(sandbox, 'a', `lix download && haxe -lib helper --run Main > seen`, {
    '.haxerc': haxerc('4.3.6'),
    'Main.hx': mainClass('Sys.print(Helper.describe());'),
    'haxe_libraries/helper.hxml': pinText('helper', '1.0.0'),
    // A published pin whose class path has moved on without its download.
    'haxe_libraries/stale.hxml': pinText('helper', '2.0.0').replace('2.0.0/haxelib/src', '3.0.0/haxelib/src'),
  });
  const project = projectWith(sandbox, { ...pin, 'haxe_libraries/helper.hxml': pinText('helper', '2.0.0') });
  expect((await sandbox.haftOk(project, ['download'])).stderr).toContain('stale.hxml needs the folder');
  expect(read(cachedRoot(sandbox, 'a'), 'seen')).toBe('helper 1.0.0');
});

onUnix('a script that changes pins does not wait for the change that runs it', async ({ sandbox }) => {
  await sandbox.mirror.publish({ name: 'b', version: '1.0.0' });
  await publishScripted(sandbox, 'a', 'haft add b && lix install haxelib:a', {}, 'postInstall');
  const project = projectWith(sandbox);
  await sandbox.haftOk(project, ['add', 'a']);
  expect(Object.keys(pinsOf(project))).toEqual(['a.hxml', 'b.hxml']);
  expect(runs(sandbox)).toEqual(['a']);
});

/** Its parent ends at once, and it has a session of its own. */
const daemon = `node -e 'const c = child_process.spawn("sleep", ["600"], { detached: true, stdio: "ignore" }); c.unref(); fs.writeFileSync(process.env.HOME + "/pid", c.pid + "\\n")'`;

onUnix.for([
  ['download', `haft exec -- ${daemon}; sleep 600`],
  ['build', `${daemon}; sleep 600`],
  ['haxe build.hxml', `${daemon}; sleep 600`],
  ['watch', daemon],
] as const)('Ctrl+C during %s ends even a daemon', async ([command, script], { sandbox }) => {
  const files =
    command === 'download' ? await publishScripted(sandbox, 'a', script) : { 'build.hxml': `-cmd ${script}` };
  const { child, output, finished } = sandbox.startHaft(projectWith(sandbox, files), command.split(' '));
  await expect.poll(() => existsSync(join(sandbox.home, 'pid')) && read(sandbox.home, 'pid')).toMatch(/\n/);
  if (command === 'watch') await expect.poll(() => output.stderr).toContain('Build succeeded');
  const pid = Number(read(sandbox.home, 'pid'));
  expect(isAlive(pid)).toBe(true);
  child.kill('SIGINT');
  await finished;
  await expect.poll(() => isAlive(pid)).toBe(false);
});

onUnix('what a finished build left running stays, as it does without Haft', async ({ sandbox }) => {
  await sandbox.haftOk(writeFiles(projectWith(sandbox), { 'build.hxml': `-cmd ${daemon}` }), ['build']);
  const pid = Number(read(sandbox.home, 'pid'));
  expect(isAlive(pid)).toBe(true);
  process.kill(pid);
});
