import { lstatSync, readFileSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { dirname, join, parse } from 'node:path';
import type { ShimStatus } from '../../../shared/contract/terminal';
import { HaftError } from '../../../shared/errors';
import { listWords } from '../../../shared/format';
import type { Context } from '../storage/context';
import { defineRecord } from '../storage/records';
import { writeAtomically } from '../system/atomic-write';
import { isBusy, renamePatiently, sweepAbandoned } from '../system/files';
import { pathFolders } from '../system/host';
import { ownedName } from '../system/owner';
import { isFile, isFolder, realPath } from '../system/paths';
import { aliasNames, isHaftShim, shimFiles, shimNames } from '../toolchain/shim-scripts';
import { lastingHost, makeLasting, removeCopies } from './lasting-copy';
import { shimRivals } from './rivals';
import { addToUserPath, removeFromUserPath } from './user-path';

type ShimRecord = Partial<Pick<ShimStatus, 'folder' | 'pathRecord'>>;

const shimRecord = defineRecord<'user', ShimRecord>({ name: 'shims', of: 'user', format: 1 });
const setAsideName = (file: string) => `${file}.before-haft`;
const retiredFolder = ({ haftHome }: Context['layout']) => join(haftHome, 'shims');
const isSameFolder = (one: string, other: string) => realPath(one) === realPath(other);
const isTaken = (file: string) => lstatSync(file, { throwIfNoEntry: false }) !== undefined;
const isForeign = (file: string) => isTaken(file) && !isHaftShim(file);

function usualFolder({ host: { platform, env, home } }: Context): string {
  if (platform !== 'win32') return join(home, '.local', 'bin');
  return join(env.LOCALAPPDATA || join(home, 'AppData', 'Local'), 'Haft', 'bin');
}

/** Every file that may stand for a command. Haft 0.1.0 wrote a batch file and a script on Windows. */
const filesNamed = ({ host }: Context, folder: string, name: string) =>
  (host.platform === 'win32' ? ['.exe', '.shim', '.cmd', ''] : ['']).map((ending) => join(folder, name + ending));

const holds = (file: string, contents: Buffer) => isFile(file) && readFileSync(file).equals(contents);

/** What installing involves. A `haft` that npm put there, or a `lime` that Lime did, already does the job. */
function survey(context: Context, folder: string) {
  const isOptional = (name: string) => ['haft', ...aliasNames].includes(name);
  const shims = [...shimFiles(lastingHost(context))].filter(
    ([name]) => !(isOptional(name) && filesNamed(context, folder, name).some(isForeign)),
  );
  const wanted = new Map(
    shims.flatMap(([, files]) => files.map(([name, contents]) => [join(folder, name), contents] as const)),
  );
  const own = shimNames.flatMap((name) => filesNamed(context, folder, name)).filter(isHaftShim);
  return {
    hasOwn: own.length > 0,
    toWrite: [...wanted].filter(([file, contents]) => !holds(file, contents)),
    toRemove: own.filter((file) => !wanted.has(file)),
    obstacles: shims.flatMap(([name]) => filesNamed(context, folder, name)).filter(isForeign),
  };
}

export function shimStatus(context: Context, named?: string): ShimStatus {
  const record = shimRecord.read(context) ?? {};
  const folder = named ?? record.folder ?? usualFolder(context);
  const found = isFolder(folder) ? survey(context, folder) : undefined;
  const isCurrent = found?.toWrite.length === 0 && found.toRemove.length === 0;
  return {
    folder,
    state: !found?.hasOwn ? 'absent' : isCurrent ? 'installed' : 'outdated',
    isOnPath: pathFolders(context.host).some((entry) => isSameFolder(entry, folder)),
    pathRecord: record.folder && isSameFolder(folder, record.folder) ? record.pathRecord : undefined,
    obstacles: found?.obstacles ?? [],
  };
}

/** Windows lets a running program be renamed, but not deleted or replaced. A later install or uninstall clears it away. */
async function removeShim({ host, layout }: Context, file: string): Promise<void> {
  try {
    await rm(file);
  } catch (error) {
    if (host.platform !== 'win32' || !isBusy(error)) throw error;
    await mkdir(retiredFolder(layout), { recursive: true });
    const isOnSameDrive = parse(realPath(file)).root === parse(layout.haftHome).root;
    await renamePatiently(
      file,
      join(isOnSameDrive ? retiredFolder(layout) : dirname(file), ownedName()),
      host.platform,
    );
  }
}

async function sweepRetired({ layout }: Context, folder: string): Promise<void> {
  await Promise.all([folder, retiredFolder(layout)].map((place) => sweepAbandoned(place)));
}

async function removeFrom(context: Context, { folder, pathRecord }: ShimStatus): Promise<void> {
  const { platform } = context.host;
  await sweepRetired(context, folder);
  for (const file of isFolder(folder) ? shimNames.flatMap((name) => filesNamed(context, folder, name)) : []) {
    if (isHaftShim(file)) await removeShim(context, file);
    if (!isTaken(file) && isTaken(setAsideName(file))) await renamePatiently(setAsideName(file), file, platform);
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
  await sweepRetired(context, folder);
  for (const file of obstacles) await renamePatiently(file, setAsideName(file), host.platform);
  await mkdir(folder, { recursive: true });
  const { toWrite, toRemove } = survey(context, folder);
  for (const [file, contents] of toWrite) {
    if (file.endsWith('.exe') && isTaken(file)) await removeShim(context, file);
    writeAtomically(file, contents, { mode: 0o755 });
  }
  for (const file of toRemove) await removeShim(context, file);
  if (!isSameFolder(previous.folder, folder)) await removeFrom(context, previous);
  shimRecord.write(context, { folder, pathRecord });
  if (!isOnPath && isSameFolder(folder, usualFolder(context)) && !options.folder)
    shimRecord.write(context, { folder, pathRecord: await addToUserPath(host, folder) });
  for (const warning of await shimRivals(host, folder)) context.events.emit('warning', warning);
  return shimStatus(context);
}

/** Removes only what Haft wrote, and puts back what it set aside. */
export async function uninstallShims(context: Context): Promise<ShimStatus> {
  await removeFrom(context, shimStatus(context));
  await removeCopies(context);
  shimRecord.remove(context);
  return shimStatus(context);
}
