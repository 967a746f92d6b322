import { join } from 'node:path';
import { expect } from 'vitest';
import { parseProjectFile } from '../../electron/engine/project/project-file';
import { read } from '../support/files';
import { blocksOf, runExamples } from '../support/manual';
import { readZip, smallUtest } from '../support/releases';
import { test } from '../support/test';

test('the guides to testing, shipping and CI work as they are written', async ({ sandbox }) => {
  sandbox.installHaxe('4.2.5');
  await sandbox.mirror.publish(smallUtest);
  const printed = await runExamples(sandbox, 'docs/guides/test-and-ship.md', sandbox.home);
  expect(printed).toMatch(/1 passed.*6 passed.*Checked word-kit 0\.1\.0.*Exported/s);
  expect(Object.keys(await readZip(join(sandbox.home, 'word-kit.zip')))).toEqual([
    'haxelib.json',
    'src/wordkit/Words.hx',
  ]);
  expect(Object.keys(await readZip(join(sandbox.home, 'game.zip')))).toEqual([
    'bin/main.js',
    'index.html',
    'licenses/haxe.txt',
  ]);
  for (const json of blocksOf('docs/guides/test-and-ship.md', 'json')) parseProjectFile(json, 'haft.json');

  const library = join(sandbox.home, 'word-kit');
  expect(await runExamples(sandbox, 'docs/guides/ci.md', library)).toContain('3 passed');
  const workflows = [...blocksOf('docs/guides/ci.md', 'yaml'), read(library, '.github', 'workflows', 'test.yml')];
  const steps = new Set(workflows.join('\n').match(/(?<=npx --no haft ).*/g));
  expect(steps.size).toBe(3);
  for (const step of steps) await sandbox.haftOk(library, step.split(' '));
});
