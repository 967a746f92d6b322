import { truncateSync } from 'node:fs';
import { expect } from 'vitest';
import { compileCacheOf } from '../../electron/engine/build/cpp/compile-cache';
import { walk } from '../../electron/engine/system/walk';
import { writeFiles } from '../support/files';
import { haxerc, mainClass } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { test } from '../support/test';

// hxcpp is in no package registry that CI reaches, and its runtime takes minutes to compile.
const hxcpp = process.env.HAFT_HXCPP ?? '';

function program(sandbox: Sandbox, name: string, answer: number, flags = ''): string {
  const pin = `# @run: haxelib run-dir hxcpp "${hxcpp}"\n-cp ${hxcpp}\n-D hxcpp=4.3.0`;
  return sandbox.project(
    {
      '.haxerc': haxerc('4.3.6'),
      'haxe_libraries/hxcpp.hxml': pin,
      'build.hxml': `-main Main\n-cpp out\n${flags}`,
      'answer.h': `#define ANSWER ${answer}\n`,
      'Main.hx': `@:cppFileCode('#include "../../answer.h"')\n${mainClass('Sys.println((untyped __cpp__("ANSWER") : Int));')}`,
    },
    name,
  );
}

test.runIf(hxcpp)('the compile cache never gives a wrong object', { timeout: 1_800_000 }, async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  const answerOf = async (project: string) => (await sandbox.haftOk(project, ['run'])).stdout.trim().split('\n').at(-1);
  const first = program(sandbox, 'first', 1);
  expect(await answerOf(first)).toBe('1');

  // Nothing declares this header.
  writeFiles(first, { 'answer.h': '#define ANSWER 2\n' });
  await sandbox.haftOk(first, ['build', '--clean']);
  expect([await answerOf(first), await answerOf(program(sandbox, 'second', 3))]).toEqual(['2', '3']);

  // A build is killed, and leaves half an object.
  const cache = compileCacheOf(sandbox.context().layout);
  const objects = () => walk(cache, { enters: () => true, takes: (name) => name.endsWith('.o') }).files;
  const known = new Set(objects());
  const fresh = () => objects().filter((file) => !known.has(file));
  writeFiles(first, { 'answer.h': '#define ANSWER 4\n' });
  const killed = sandbox.startHaft(first, ['build']);
  await expect.poll(fresh, { timeout: 120_000, interval: 5 }).not.toEqual([]);
  killed.child.kill('SIGINT');
  expect((await killed.finished).code).not.toBe(0);
  for (const file of fresh()) truncateSync(file, 100);
  expect(await answerOf(first)).toBe('4');

  // These two need different runtimes, which hxcpp keeps under one name.
  const both = [program(sandbox, 'plain', 5), program(sandbox, 'generational', 6, '-D HXCPP_GC_GENERATIONAL')];
  expect(await Promise.all(both.map(answerOf))).toEqual(['5', '6']);
});
