import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { listSome } from '../../../../shared/format';
import { targetOf } from '../../project/arguments/target';
import { removeTree } from '../../system/files';
import type { Job } from '../../system/job';
import { isFile, isFolder, isInside } from '../../system/paths';
import { fromRoot } from '../../system/shown-path';
import type { PreparedBuild } from '../sections';

/** What the compiler and its native tools put into a folder. People keep their own files there too. */
const generated: Record<string, (main: string) => string[]> = {
  cpp: (main) => [
    'src',
    'include',
    'obj',
    'Build.xml',
    'Options.txt',
    ...[main, `${main}-debug`].flatMap((name) => ['', '.exe', '.hash', '.exe.hash'].map((end) => name + end)),
  ],
  cs: () => ['src', 'bin', 'hxcs_build.txt'],
  java: () => ['src', 'obj', 'hxjava_build.txt'],
};

/** Deletes what an hxml file's sections have written. */
export async function cleanOutputs({ scope, sections, description }: PreparedBuild, { log }: Job): Promise<number> {
  const paths = sections.flatMap((section) => {
    const { platform = '', output, main = '' } = targetOf(section);
    if (!output) return [];
    if (!isFolder(output)) return [output, `${output}.map`].filter(isFile);
    const names = generated[platform]?.(main.split('.').at(-1) ?? '') ?? [];
    const isCompilers = names.some((name) => /(Options|_build)\.txt$/.test(name) && isFile(join(output, name)));
    return isCompilers
      ? names
          .filter(Boolean)
          .map((name) => join(output, name))
          .filter(existsSync)
      : [];
  });
  const isSource = (path: string) =>
    [...description.classPaths, ...description.inputs].some((input) => isInside(path, input));
  const deleted = paths.filter((path) => !isSource(path));
  for (const path of deleted) await removeTree(path);
  log(
    'step',
    deleted.length > 0
      ? `Deleted ${listSome(deleted.map((path) => fromRoot(scope.folder, path)))}`
      : 'There was nothing to delete',
  );
  return 0;
}
