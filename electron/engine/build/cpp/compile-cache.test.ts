import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import type { Files } from '../../../../e2e/support/files';
import { writeFiles } from '../../../../e2e/support/files';
import type { Sandbox } from '../../../../e2e/support/sandbox';
import { test } from '../../../../e2e/support/test';
import type { HxcppCall } from './compile-cache';
import { compileCacheOf, runHxcpp } from './compile-cache';
import { withWholeIncludes } from './include-flags';

function callIn(sandbox: Sandbox, files: Files = {}, env = {}): HxcppCall {
  const project = sandbox.project({ 'out/Build.xml': '<xml/>', 'out/Options.txt': '', ...files });
  const { layout } = sandbox.context();
  return {
    layout,
    env,
    home: sandbox.home,
    root: sandbox.root,
    cwd: join(project, 'out'),
    args: ['Build.xml'],
    onWait() {},
  };
}

async function buildFileOf(call: HxcppCall): Promise<string> {
  let text = '';
  await runHxcpp(call, async ([file = '']) => {
    text = readFileSync(resolve(call.cwd, file), 'utf8');
    return 0;
  });
  return text;
}

test("headers that nothing declares become dependencies, and one that cannot be found ends the caching of the project's code", async ({
  sandbox,
}) => {
  const files = { 'out/src/Main.cpp': '#include <vector>\n#include "../../a.h"', 'a.h': '#include "b.h"', 'b.h': '' };
  const declared = await buildFileOf(callIn(sandbox, files));
  expect(declared).toMatch(/<depend name="[^"]*a\.h"\/><depend name="[^"]*b\.h"\/>/);
  expect(declared).not.toContain('<cache');
  expect(await buildFileOf(callIn(sandbox, { 'b.h': '#include <SDL.h>' }))).toContain('<cache value="false"/>');
});

test('what an unfinished build wrote is discarded, and builds take turns', async ({ sandbox }) => {
  const call = callIn(sandbox);
  const cache = compileCacheOf(call.layout);
  let running = 0;
  const compiling = (object: string, status: number) => async () => {
    expect(++running).toBe(1);
    writeFiles(cache, { [object]: '' });
    await sleep(30);
    running--;
    return status;
  };
  await runHxcpp(call, compiling('whole.o', 0));
  await runHxcpp(call, compiling('half.o', 130));
  await Promise.all(['a.o', 'b.o'].map((object) => runHxcpp(call, compiling(object, 0))));
  expect(readdirSync(cache).sort()).toEqual(['a.o', 'b.o', 'whole.o']);
});

test('the command empties it', async ({ sandbox }) => {
  const cache = writeFiles(compileCacheOf(sandbox.context().layout), { 'a.o': '' });
  await sandbox.haftOk(sandbox.home, ['cache', 'clear-cpp']);
  expect(existsSync(join(cache, 'a.o'))).toBe(false);
});

test("the user's own cache is left as it is", async ({ sandbox }) => {
  const isTurnedOn = (call: HxcppCall) => runHxcpp(call, async (_, variables) => Object.keys(variables).length);
  expect(await isTurnedOn(callIn(sandbox))).toBe(1);
  expect(await isTurnedOn(callIn(sandbox, {}, { HXCPP_COMPILE_CACHE: '/mine' }))).toBe(0);
  writeFiles(sandbox.home, { '.hxcpp_config.xml': '<set name="HXCPP_COMPILE_CACHE" value="/mine"/>' });
  expect(await isTurnedOn(callIn(sandbox))).toBe(0);
});

test('a class path with spaces reaches hxcpp whole', () => {
  const flags = ['Build.xml', 'haxe', '-Dtitle=a b'];
  expect(withWholeIncludes([...flags, '-I', '-I/my', '-', 'haxe/std/', '-Isrc/'])).toEqual([
    ...flags,
    '-I',
    '-I/my - haxe/std/',
    '-Isrc/',
  ]);
});
