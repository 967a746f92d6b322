import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { toolOf } from '../../formats';
import { buildFilesIn } from '../../formats/build-files';
import { hmmName } from '../../formats/hmm';
import { manifestName } from '../../formats/manifest';
import { maskName } from '../../project/mask';
import { nearestProject } from '../../project/scope';
import type { Host } from '../../system/host';
import { ancestors, isFile, isFolder } from '../../system/paths';

/** The signs of a project's root, the surest first. */
const signs: ((folder: string) => boolean)[] = [
  (folder) => isFile(join(folder, hmmName)) || isFolder(join(folder, '.haxelib')) || isFile(join(folder, maskName)),
  (folder) =>
    (isFile(join(folder, manifestName)) && !/[\\/]src$/.test(folder)) || buildFilesIn(folder, '*').some(toolOf),
  (folder) => buildFilesIn(folder, '*').length > 0,
];

/** The root of the project around `start`, which has no .haxerc yet. The search stays inside a git repository and below the home. */
export function rootToImport({ home }: Pick<Host, 'home'>, start: string): string {
  const above = ancestors(start);
  const end = above.findIndex(
    (folder, index) => folder === home || (index > 0 && existsSync(join(above[index - 1] ?? '', '.git'))),
  );
  const folders = end < 0 ? above : above.slice(0, end);
  return nearestProject(start) ?? signs.map((isSign) => folders.find(isSign)).find(Boolean) ?? start;
}
