import { chmodSync, rmSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect } from 'vitest';
import { hashLinkRuntime, hashLinkStatus } from '../../electron/engine/build/run/hashlink';
import { chooseHashLink } from '../../electron/engine/cache/hashlink';
import { openScope } from '../../electron/engine/project/scope';
import { zipOf } from '../mirror/archives';
import { wordApp } from '../support/builds';
import { read, writeFiles } from '../support/files';
import { isWindows, test } from '../support/test';

const forHashLink = wordApp('4.3.6', { 'build.hxml': '-cp src\n-main Main\n-hl out.hl' });

/** The real one finds `libhl` only through the loader's path. */
const standIn = (name: string) =>
  `#!/bin/sh\ncase "$LD_LIBRARY_PATH$DYLD_LIBRARY_PATH" in *"\${0%/hl}"*) echo ${name} ran ;; *) exit 127 ;; esac`;

test.skipIf(isWindows)('hl comes from the chosen folder, PATH or Lime, in that order', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  const project = sandbox.project(forHashLink);
  const without = await sandbox.haft(project, ['run']);
  expect([without.code, without.stderr]).toEqual([1, expect.stringMatching(/Build succeeded[\s\S]*needs HashLink/)]);
  expect((await sandbox.haft(project, ['doctor'])).stdout).toMatch(/warning +HashLink/);

  const inLime = Object.fromEntries(
    ['Linux64', 'Mac64'].map((name) => [`lime/templates/bin/hl/${name}/hl`, standIn('lime')]),
  );
  writeFiles(project, { ...inLime, 'haxe_libraries/lime.hxml': '-cp ${SCOPE_DIR}/lime' });
  expect((await sandbox.haftOk(project, ['run'])).stdout).toContain('lime ran');
  const [onPath = '', own = ''] = ['path', 'own'].map((name) => {
    const folder = writeFiles(join(sandbox.home, name), { hl: standIn(name) });
    chmodSync(join(folder, 'hl'), 0o755);
    return folder;
  });
  const env = { PATH: onPath + delimiter + sandbox.env.PATH };
  expect((await sandbox.haftOk(project, ['run'], { env })).stdout).toContain('path ran');

  await sandbox.haftOk(project, ['hashlink', own]);
  for (const wrong of ['nowhere', '1.15']) expect((await sandbox.haft(project, ['hashlink', wrong])).code).toBe(1);
  for (const command of [['run'], ['exec', '--', 'hl']])
    expect((await sandbox.haftOk(project, command, { env })).stdout).toContain('own ran');
  rmSync(own, { recursive: true });
  expect((await sandbox.haft(project, ['run'])).stderr).toContain(`no HashLink at ${own}`);
  expect((await sandbox.haftOk(project, ['hashlink', 'auto'])).stdout).toContain('From Lime');
});

test('on Windows the newest release is downloaded when needed, or the one that is chosen', async ({ sandbox }) => {
  const releases = 'github.com/HaxeFoundation/hashlink/releases/download';
  for (const [version, name] of [
    ['1.15', 'hashlink-1.15.0-win'],
    ['1.11', 'hl-1.11.0-win'],
  ])
    sandbox.mirror.serve(`${releases}/${version}/${name}.zip`, await zipOf({ [`${name}/hl.exe`]: version }));
  const project = sandbox.project(forHashLink);
  const host = sandbox.host({ platform: 'win32', env: { ...sandbox.env, HAFT_HOME: join(sandbox.home, 'haft') } });
  const context = { ...sandbox.context(), host };
  const scope = openScope(host, project);
  const running = async () =>
    read((await hashLinkRuntime(context, scope, 'out.hl', new AbortController().signal)).program);
  expect(hashLinkStatus(host, scope)).toMatchObject({ isNeeded: true, found: { version: '1.15', isThere: false } });
  expect(await running()).toBe('1.15');
  await chooseHashLink(context, scope, '1.11.0', project);
  await expect(chooseHashLink(context, scope, '1.99', project)).rejects.toThrow(/HashLink 1\.99/);
  expect(await running()).toBe('1.11');
});
