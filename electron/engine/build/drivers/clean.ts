import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { listSome } from '../../../../shared/format';
import type { Section } from '../../project/arguments/sections';
import { cppProgramOf, targetOf } from '../../project/arguments/target';
import { removeTree } from '../../system/files';
import type { Job } from '../../system/job';
import { isFile, isFolder, isInside } from '../../system/paths';
import { fromRoot } from '../../system/shown-path';
import type { PreparedBuild } from '../sections';

/** What the compiler and its native tools put into a folder. People keep their own files there too. */
const generated: Record<string, (section: Section) => string[]> = {
  cpp: (section) => [
    'src',
    'include',
    'obj',
    'Build.xml',
    'Options.txt',
    ...[false, true]
      .map((isDebug) => cppProgramOf(section, isDebug))
      .flatMap((name) => ['', '.exe', '.hash', '.exe.hash'].map((end) => name + end)),
  ],
  cs: () => ['src', 'bin', 'hxcs_build.txt'],
  java: () => ['src', 'obj', 'hxjava_build.txt'],
};

/** Deletes what an hxml file's sections have written. */
export async function cleanOutputs({ scope, sections, description }: PreparedBuild, { log }: Job): Promise<number> {
  const paths = sections.flatMap((section) => {
    const { platform = '', output } = targetOf(section);
    if (!output) return [];
    if (!isFolder(output)) return [output, `${output}.map`].filter(isFile);
    const names = generated[platform]?.(section) ?? [];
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
