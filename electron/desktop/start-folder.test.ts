import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { startFolder } from './start-folder';

test('the folder may be a path or, from a menu entry, an address', () => {
  const folder = resolve('my gäme');
  for (const word of ['my gäme', pathToFileURL(folder).href])
    expect(startFolder(['haft-desktop', '--no-sandbox', word], false, process.cwd())).toBe(folder);
});
