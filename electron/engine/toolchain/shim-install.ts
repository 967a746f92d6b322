import { lstatSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { ShimStatus } from '../../../shared/contract/terminal';
import { HaftError } from '../../../shared/errors';
import { listWords } from '../../../shared/format';
import type { Context } from '../project/context';
import { writeAtomically } from '../system/files';
import { pathFolders } from '../system/host';
import { readOwnRecord } from '../system/json';
import { isFile, isFolder, realPath } from '../system/paths';
import { readText } from '../system/text';
import { lastingHost, makeLasting, removeCopies } from './lasting-copy';
import { aliasNames, isHaftShim, shimScripts } from './shim-scripts';
import { addToUserPath, removeFromUserPath } from './user-path';

type ShimRecord = Partial<Pick<ShimStatus, 'folder' | 'pathRecord'>>;

const recordFile = ({ layout }: Context) => join(layout.haftHome, 'shims.json');
const readRecord = (context: Context) => readOwnRecord<ShimRecord>(recordFile(context)) ?? {};
const setAsideName = (file: string) => `${file}.before-haft`;
const isTaken = (file: string) => lstatSync(file, { throwIfNoEntry: false }) !== undefined;
const isForeign = (file: string) => isTaken(file) && !isHaftShim(file);

function usualFolder({ host: { platform, env, home } }: Context): string {
  if (platform !== 'win32') return join(home, '.local', 'bin');
  return join(env.LOCALAPPDATA || join(home, 'AppData', 'Local'), 'Haft', 'bin');
}

/** The files to write. A `haft` that npm put there, or a `lime` that Lime did, already does the job. */
function wantedFiles(context: Context, folder: string): [file: string, text: string][] {
  return Object.entries(shimScripts(lastingHost(context)))
    .map(([name, text]): [string, string] => [join(folder, name), text])
    .filter(([file]) => !(['haft', ...aliasNames].includes(basename(file, '.cmd')) && isForeign(file)));
}

export function shimStatus(context: Context, named?: string): ShimStatus {
  const record = readRecord(context);
  const folder = named ?? record.folder ?? usualFolder(context);
  const wanted = isFolder(folder) ? wantedFiles(context, folder) : [];
  const own = wanted.filter(([file]) => isHaftShim(file));
  const isCurrent = own.length === wanted.length && own.every(([file, text]) => readText(file) === text);
  return {
    folder,
    state: own.length === 0 ? 'absent' : isCurrent ? 'installed' : 'outdated',
    isOnPath: pathFolders(context.host).some((entry) => realPath(entry) === realPath(folder)),
    pathRecord: folder === record.folder ? record.pathRecord : undefined,
    obstacles: wanted.map(([file]) => file).filter(isForeign),
  };
}

async function removeFrom(context: Context, { folder, pathRecord }: ShimStatus): Promise<void> {
  for (const name of Object.keys(shimScripts(context.host))) {
    const file = join(folder, name);
    if (isHaftShim(file)) await rm(file);
    if (isFolder(folder) && !isTaken(file) && isTaken(setAsideName(file))) await rename(setAsideName(file), file);
  }
  if (pathRecord) await removeFromUserPath(context.host, folder, pathRecord);
}

/** With `force`, other programs' files are set aside. A `folder` that the user names is theirs to put on PATH. */
export async function installShims(
  context: Context,
  options: { folder?: string; force?: boolean },
): Promise<ShimStatus> {
  const { host } = context;
  const previous = shimStatus(context);
  const { folder, obstacles, isOnPath, pathRecord } = shimStatus(context, options.folder);
  if (obstacles.length > 0 && !options.force) {
    const hint = 'Use --force to set aside what is there until you uninstall, or --dir to choose another folder.';
    throw new HaftError('shim-obstacle', `Another program owns ${listWords(obstacles)}.`, hint);
  }
  const blocked = obstacles.map(setAsideName).find(isTaken);
  if (blocked) throw new HaftError('shim-obstacle', `${blocked} already exists.`, 'Delete it or move it away.');
  await makeLasting(context);
  for (const file of obstacles) await rename(file, setAsideName(file));
  for (const [file, text] of wantedFiles(context, folder)) await writeAtomically(file, text, host.platform, 0o755);
  if (realPath(previous.folder) !== realPath(folder)) await removeFrom(context, previous);
  const save = (record: ShimRecord) => writeAtomically(recordFile(context), JSON.stringify(record), host.platform);
  await save({ folder, pathRecord });
  if (!isOnPath && folder === usualFolder(context) && !options.folder)
    await save({ folder, pathRecord: await addToUserPath(host, folder) });
  return shimStatus(context);
}

/** Removes only what Haft wrote, and puts back what it set aside. */
export async function uninstallShims(context: Context): Promise<ShimStatus> {
  await removeFrom(context, shimStatus(context));
  await removeCopies(context);
  if (isFile(recordFile(context))) await rm(recordFile(context));
  return shimStatus(context);
}
