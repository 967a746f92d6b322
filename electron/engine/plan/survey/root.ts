import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { HaftError } from '../../../../shared/errors';
import { listSome } from '../../../../shared/format';
import { toolOf } from '../../formats';
import { buildFilesIn } from '../../formats/build-files';
import { hmmName } from '../../formats/hmm';
import { manifestName } from '../../formats/manifest';
import { isSkippedFolder } from '../../formats/project-files';
import { haxercName } from '../../project/haxerc';
import { maskName } from '../../project/mask';
import { nearestProject } from '../../project/scope';
import type { Host } from '../../system/host';
import { ancestors, isFile, isFolder } from '../../system/paths';
import { fromRoot } from '../../system/shown-path';
import { walk } from '../../system/walk';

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
  const own = nearestProject(start) ?? signs.map((isSign) => folders.find(isSign)).find(Boolean);
  const [inner, ...others] = own ? [] : listedProjectsBelow(start);
  if (others.length === 0) return own ?? inner ?? start;
  const names = [inner ?? '', ...others].map((folder) => fromRoot(start, folder));
  throw new HaftError(
    'several-projects',
    `${start} holds several projects: ${listSome(names)}.`,
    'Run this in one of them.',
  );
}

/** The subfolders that have pins or a list of their own. Pins above such a project would hide that. */
export function listedProjectsBelow(start: string): string[] {
  const { files } = walk(
    start,
    {
      enters: (name, folder) => !isSkippedFolder(name) && fromRoot(start, folder).split('/').length <= 2,
      takes: (name) => [haxercName, hmmName, maskName, '.hxpkg'].includes(name),
      skipsLinks: true,
    },
    200,
  );
  return [...new Set(files.map(dirname))];
}
