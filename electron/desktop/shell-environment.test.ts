import { join } from 'node:path';
import { expect } from 'vitest';
import type { Sandbox } from '../../e2e/support/sandbox';
import { writeStubs } from '../../e2e/support/shims';
import { isWindows, test } from '../../e2e/support/test';
import { loginEnvironment } from './shell-environment';

function machineWith(sandbox: Sandbox, profile: string) {
  const bin = writeStubs(join(sandbox.root, 'bin'), { shell: `${profile}\nexec /bin/sh -c "$2"` });
  const env = { SHELL: join(bin, 'shell'), PATH: '/usr/bin:/bin', OWN: 'kept' };
  return { env, home: sandbox.home, platform: 'darwin' as NodeJS.Platform };
}

test.skipIf(isWindows)("an app started from the Finder gets the profile's variables", async ({ sandbox }) => {
  const exported = `PATH=/brew/bin:/bin HAXE_ROOT='/a é' GITHUB_TOKEN=a=b NOTE='two\nHAXE_ROOT=lines' ELECTRON_RUN_AS_NODE=1`;
  const machine = machineWith(sandbox, `printf 'GREETING=hello'; export ${exported}`);
  const added = {
    PATH: '/brew/bin:/bin:/usr/bin',
    HAXE_ROOT: '/a é',
    GITHUB_TOKEN: 'a=b',
    NOTE: 'two\nHAXE_ROOT=lines',
  };
  const { env } = await loginEnvironment(machine);
  expect(env).toMatchObject({ ...machine.env, ...added });
  expect(Object.keys(env).filter((name) => /GREETING|ELECTRON|PWD|MARKS/.test(name))).toEqual([]);

  for (const other of [
    { ...machine, platform: 'win32' as const },
    { ...machine, env: { ...machine.env, TERM: 'xterm' } },
  ])
    expect(await loginEnvironment(other)).toEqual({ env: other.env });
});

test.skipIf(isWindows).for(['exit 1', 'sleep 600'])(
  'a profile that does `%s` gives a warning',
  async (profile, { sandbox }) => {
    const machine = machineWith(sandbox, profile);
    expect(await loginEnvironment(machine, 200)).toMatchObject({ env: machine.env, warning: { code: 'no-shell' } });
  },
);
