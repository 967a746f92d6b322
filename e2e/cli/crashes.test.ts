import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect } from 'vitest';
import { choicesOf } from '../../electron/engine/operations/builds';
import { readTree, writeFiles } from '../support/files';
import { serveTinyTools } from '../support/locks';
import { checkout } from '../support/places';
import { appFiles, libraryFiles, pinText } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { isWindows, test } from '../support/test';

const names = ['a', 'b', 'c'];
const pinsAt = (version: string) =>
  Object.fromEntries(names.map((name) => [`haxe_libraries/${name}.hxml`, pinText(name, version)]));
const interfering = (how: string) => ({
  env: { INTERFERE: how, NODE_OPTIONS: `--require ${JSON.stringify(join(checkout, 'e2e/support/interfere.cjs'))}` },
});

async function prepare(sandbox: Sandbox): Promise<string> {
  sandbox.installHaxe('4.3.6');
  for (const name of names) for (const version of ['1.0.0', '2.0.0']) await sandbox.mirror.publish({ name, version });
  return sandbox.project({ ...appFiles('4.3.6', names), ...pinsAt('1.0.0') });
}

/** Seeded points among all the changes to the disk that a command makes. */
async function pointsIn(sandbox: Sandbox, project: string, args: string[], amount: number): Promise<number[]> {
  const { stderr } = await sandbox.haftOk(project, args, interfering('count'));
  const changes = Number(/changes: (\d+)/.exec(stderr)?.[1]);
  expect(changes).toBeGreaterThan(5);
  // Drawn from a wide range, since fast-check leans towards a range's ends.
  return fc.sample(fc.noBias(fc.nat()), { numRuns: amount, seed: 7368 }).map((value) => 1 + (value % (changes - 1)));
}

function expectWholeOrAbsent(sandbox: Sandbox, point: number): void {
  for (const name of names) {
    const root = join(sandbox.cache, name, '1.0.0', 'haxelib');
    if (existsSync(root)) expect(readTree(root), `point ${point}`).toEqual(libraryFiles({ name, version: '1.0.0' }));
  }
}

test.skipIf(isWindows)(
  '40 kills during a download leave no partial folder, and the next run succeeds',
  { timeout: 600_000 },
  async ({ sandbox }) => {
    const project = await prepare(sandbox);
    await sandbox.haftOk(project, ['download']);
    rmSync(sandbox.cache, { recursive: true });
    for (const point of await pointsIn(sandbox, project, ['download'], 40)) {
      rmSync(sandbox.cache, { recursive: true });
      expect(
        (await sandbox.haft(project, ['download'], interfering(`kill:${point}`))).code,
        `point ${point}`,
      ).toBeNull();
      expectWholeOrAbsent(sandbox, point);
      await sandbox.haftOk(project, ['download']);
      expect(readdirSync(sandbox.cache).sort()).toEqual(['.haft', ...names]);
      expectWholeOrAbsent(sandbox, point);
    }
  },
);

test.skipIf(isWindows)(
  '40 kills during a plan leave all of it or none of it',
  { timeout: 600_000 },
  async ({ sandbox }) => {
    const project = await prepare(sandbox);
    const before = readTree(project);
    const after = { ...before, ...pinsAt('2.0.0') };
    await sandbox.haftOk(project, ['update']);
    let halfApplied = 0;
    for (const [index, point] of (await pointsIn(sandbox, writeFiles(project, before), ['update'], 40)).entries()) {
      writeFiles(project, before);
      expect((await sandbox.haft(project, ['update'], interfering(`kill:${point}`))).code, `point ${point}`).toBeNull();
      if (![before, after].some((whole) => JSON.stringify(whole) === JSON.stringify(readTree(project))))
        halfApplied += 1;
      // Whatever runs next puts it right, the shims too.
      await sandbox.haftOk(project, index % 2 === 0 ? ['list'] : ['haxe', '--run', 'resolve-args', 'build.hxml']);
      expect([before, after], `point ${point}`).toContainEqual(readTree(project));
      await sandbox.haftOk(project, ['update']);
      expect(readTree(project)).toEqual(after);
    }
    expect(halfApplied).toBeGreaterThan(0);
  },
);

test.skipIf(isWindows)(
  '20 kills during a settings write lose no setting',
  { timeout: 600_000 },
  async ({ sandbox }) => {
    const project = await prepare(sandbox);
    const args = ['mode', 'project', 'build.hxml'];
    // Haft moves these choices out of the settings, and then writes the new one.
    const stored = { format: 1, theme: 'dark', buildChoices: { [project]: { debug: true } } };
    const reset = () => writeFiles(sandbox.haftHome, { 'settings.json': JSON.stringify(stored), projects: null });
    await sandbox.haftOk(project, args);
    reset();
    for (const point of await pointsIn(sandbox, project, args, 20)) {
      reset();
      expect((await sandbox.haft(project, args, interfering(`kill:${point}`))).code, `point ${point}`).toBeNull();
      await sandbox.haftOk(project, args);
      const { settings, layout } = sandbox.context();
      expect([settings.read().theme, choicesOf({ layout, folder: project }).own.debug]).toEqual(['dark', true]);
      expect(readdirSync(sandbox.haftHome).filter((name) => /damaged|haft-\d/.test(name))).toEqual([]);
    }
  },
);

test.skipIf(isWindows)(
  '16 kills during a locking, and during a plan under a lock, leave the lock and the pins whole and in step',
  { timeout: 600_000 },
  async ({ sandbox }) => {
    const project = await prepare(sandbox);
    await sandbox.haftOk(project, ['lock']);
    const locked = readTree(project);
    const { 'haft.lock': _, ...unlocked } = locked;
    await sandbox.haftOk(project, ['update']);
    const updated = readTree(project);
    expect(updated['haft.lock']).toContain('haxelib:/c#2.0.0');
    for (const [command, before, after] of [
      ['lock', unlocked, locked],
      ['update', locked, updated],
    ] as const) {
      const reset = () => writeFiles(project, { 'haft.lock': null, ...before });
      for (const point of await pointsIn(sandbox, reset(), [command], 8)) {
        const killed = await sandbox.haft(reset(), [command], interfering(`kill:${point}`));
        expect(killed.code, `${command}, point ${point}`).toBeNull();
        await sandbox.haftOk(project, ['haxe', '--version']);
        expect([before, after], `${command}, point ${point}`).toContainEqual(readTree(project));
        await sandbox.haftOk(project, [command]);
        expect(readTree(project)).toEqual(after);
      }
    }
  },
);

test.skipIf(isWindows)(
  '14 kills during a restore leave no partial folder, and the next one succeeds',
  { timeout: 600_000 },
  async ({ sandbox }) => {
    const project = await prepare(sandbox);
    // A small compiler keeps the points among the steps that matter.
    serveTinyTools(sandbox);
    const tools = [join(sandbox.haxeRoot, 'versions', '4.3.6'), join(sandbox.haxeRoot, 'neko')];
    const empty = () => rmSync(sandbox.haxeRoot, { recursive: true });
    const restore = ['download', '--locked', '--from', '../all.tgz'];
    empty();
    await sandbox.haftOk(project, ['lock']);
    await sandbox.haftOk(project, ['bundle', '../all.tgz']);
    const whole = tools.map((folder) => readTree(folder));
    await sandbox.mirror.stop();
    empty();
    for (const point of await pointsIn(sandbox, project, restore, 14)) {
      empty();
      expect((await sandbox.haft(project, restore, interfering(`kill:${point}`))).code, `point ${point}`).toBeNull();
      expectWholeOrAbsent(sandbox, point);
      if (existsSync(tools[0])) expect(readTree(tools[0])).toEqual(whole[0]);
      await sandbox.haftOk(project, restore);
      expect(readdirSync(sandbox.cache).sort()).toEqual(['.haft', ...names]);
      expect(tools.map((folder) => readTree(folder))).toEqual(whole);
      expectWholeOrAbsent(sandbox, point);
    }
  },
);

test.for([
  ['ENOSPC', 'the disk is full'],
  ['EROFS', 'read-only'],
])('%s during a plan gives a clear error and keeps the old files', async ([code, cause], { sandbox }) => {
  const project = await prepare(sandbox);
  const before = readTree(project);
  const reset = () => {
    rmSync(sandbox.cache, { recursive: true, force: true });
    return writeFiles(project, before);
  };
  let failures = 0;
  for (const point of await pointsIn(sandbox, project, ['update'], 10)) {
    const result = await sandbox.haft(reset(), ['update'], interfering(`${code}:${point}`));
    if (result.code !== 0) expect(result.stderr, `point ${point}`).toContain(cause);
    expect(readTree(project), `point ${point}`).toEqual(result.code === 0 ? { ...before, ...pinsAt('2.0.0') } : before);
    failures += result.code === 0 ? 0 : 1;
  }
  expect(failures).toBeGreaterThan(3);
});

test('several processes share one cache, and fetch each thing once', async ({ sandbox }) => {
  const project = writeFiles(await prepare(sandbox), appFiles('4.1.5', names));
  sandbox.mirror.latencyMilliseconds = 100;
  await Promise.all([1, 2, 3, 4].map(() => sandbox.haftOk(project, ['download'])));
  expect([sandbox.mirror.asked('haxelib-files').length, sandbox.mirror.asked('release-assets').length]).toEqual([3, 2]);
  expect((await sandbox.haftOk(project, ['build'])).stdout).toContain('uses c 1.0.0');
});
