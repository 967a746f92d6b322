import { expect } from 'vitest';
import { installLargeLibrary } from '../support/memory';
import { test } from '../support/test';

test.for(['zip', 'tar.gz'] as const)(
  'installing a %s of 500 MB stays under 250 MB of memory',
  async (format, { sandbox }) => {
    expect(await installLargeLibrary(sandbox, format)).toBeLessThan(250);
    expect(JSON.parse((await sandbox.haftOk(sandbox.home, ['cache', '--json'])).stdout)).toMatchObject([
      { bytes: 500e6 },
    ]);
  },
);
