import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { electronBinary } from '../../electron/cli/find-desktop';

export const checkout = resolve(fileURLToPath(new URL('../..', import.meta.url)));
export const distFolder = join(checkout, 'dist');
export const haftScript = join(distFolder, 'haft.cjs');

/** Configuration files of real projects. They are not part of this repository, and their tests are skipped without them. */
export const corpusFolder = process.env.HAFT_CORPUS || resolve(checkout, '..', 'shared', 'corpus');

export const testElectron = electronBinary(checkout, process.env);
