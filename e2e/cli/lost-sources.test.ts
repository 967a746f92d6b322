import { join } from 'node:path';
import { expect } from 'vitest';
import type { HealthCheck } from '../../shared/contract/health';
import { writeFiles } from '../support/files';
import { appFiles, libraryFiles, pinText } from '../support/samples';
import { test } from '../support/test';

test.for(['cache repair', 'doctor --fix'])(
  '%s mends a library that lix installed and that has lost its src',
  async (line, { sandbox }) => {
    sandbox.installHaxe('4.3.6');
    const library = { name: 'aa', version: '1.0.0' };
    await sandbox.mirror.publish(library);
    writeFiles(join(sandbox.cache, 'aa', '1.0.0', 'haxelib'), { ...libraryFiles(library), src: null });
    const project = sandbox.project({ ...appFiles('4.3.6', ['aa']), 'haxe_libraries/aa.hxml': pinText('aa', '1.0.0') });
    const checks: HealthCheck[] = JSON.parse((await sandbox.haft(project, ['doctor', '--json'])).stdout);
    expect(
      checks.flatMap(({ findings }) => findings).filter(({ message }) => message.includes('aa/1.0.0')),
    ).toMatchObject([{ repair: 'Download it again' }]);
    await sandbox.haft(project, line.split(' '));
    expect((await sandbox.haftOk(project, ['build'])).stdout).toContain('uses aa 1.0.0');
  },
);
