import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { writeFiles } from '../support/files';
import { haxerc } from '../support/samples';
import { cachedLibrary } from '../support/shims';
import { test } from '../support/test';

test('a shim keeps its compiled code, replaces a damaged copy, and works where it cannot keep one', async ({
  sandbox,
}) => {
  const project = sandbox.project({ '.haxerc': haxerc('4.3.6'), ...cachedLibrary(sandbox, { name: 'a' }) });
  const folder = join(sandbox.haftHome, 'code-cache');
  const answer = () => sandbox.haftOk(project, ['haxelib', 'path', 'a']);
  const first = await answer();
  const [name = ''] = readdirSync(folder);
  const whole = readFileSync(join(folder, name));
  expect(await answer()).toEqual(first);
  for (const damaged of [whole.subarray(0, 1000), Buffer.alloc(1000)]) {
    writeFiles(folder, { [name]: damaged });
    expect(await answer()).toEqual(first);
    expect(readFileSync(join(folder, name)).length).toBeGreaterThan(1000);
  }
  writeFiles(writeFiles(sandbox.haftHome, { 'code-cache': null }), { 'code-cache': 'a file in the way' });
  expect(await answer()).toEqual(first);
});
