import { randomBytes } from 'node:crypto';
import { appendFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { readTree, writeFiles } from '../support/files';
import { peakMegabytes } from '../support/memory';
import { haftScript } from '../support/places';
import { haxerc, libraryFiles, pinText } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { cachedRoot } from '../support/shims';
import { timed } from './commands';
import { downloadProject } from './fixtures';
import { heading, mediansOf, ms, report } from './measure';

/** A library of 1 GB that does not compress, which is only in the cache: one file of 800 MB, and 2,000 of 100 kB. */
function projectOfAGigabyte(sandbox: Sandbox): string {
  const megabyte = randomBytes(1e6);
  const small = Array.from({ length: 2000 }, (_, index) => [`data/${index}`, megabyte.subarray(0, 1e5)]);
  const files = libraryFiles({ name: 'huge', version: '1.0.0', files: Object.fromEntries(small) });
  const root = writeFiles(cachedRoot(sandbox, 'huge'), files);
  for (let written = 0; written < 800; written++) appendFileSync(join(root, 'large'), megabyte);
  return sandbox.project({ '.haxerc': haxerc('4.3.6'), 'haxe_libraries/huge.hxml': pinText('huge', '1.0.0') }, 'huge');
}

export async function lockAndBundle(sandbox: Sandbox): Promise<void> {
  const files = { ...readTree(await downloadProject(sandbox, 30)), '.haxerc': haxerc('4.3.6') };
  const projects = ['unlocked', 'with lock'].map((name) => sandbox.project(files, name));
  await sandbox.haftOk(projects[1], ['lock']);
  const downloads = projects.map((cwd) => timed(sandbox, cwd, [process.execPath, haftScript, 'download']));
  const [without, locked] = await mediansOf(101, downloads);
  heading('Work', 'Measured');
  const measured = `${ms(locked)} with a lock, ${ms(without)} without: ${(locked / without).toFixed(2)} times as long`;
  report(locked / without <= 1.1, 'Download all with nothing missing, 30 libraries', measured, '1.1 at most');

  const huge = projectOfAGigabyte(sandbox);
  const reportPeak = async (work: string, args: string[]) => {
    const peak = await peakMegabytes(sandbox, huge, args);
    report(peak < 250, work, `${Math.round(peak)} MB held at most`, 'Under 250 MB');
  };
  await sandbox.haftOk(huge, ['lock', '--trust-cache']);
  await reportPeak('Writing a bundle of 1 GB', ['bundle', 'huge.tgz']);
  rmSync(sandbox.haxeRoot, { recursive: true });
  await reportPeak('Restoring from it', ['download', '--locked', '--from', 'huge.tgz']);
}
