import { join } from 'node:path';
import type { Hook } from '../../../../shared/contract/tasks';
import { maskSecrets } from '../../../../shared/secrets';
import type { Artifact } from '../../cache/artifact';
import { copyOf } from '../../cache/artifact';
import { keyOfCopy } from '../../cache/integrity';
import { scriptsMark } from '../../cache/marks';
import { holdBack, release } from '../../cache/placement';
import type { Manifest } from '../../formats/manifest';
import type { PinStatus } from '../../graph/pins/pin-status';
import { pinStatus } from '../../graph/pins/pin-status';
import type { PinEntry } from '../../project/pins';
import type { ProjectFolder, Scope } from '../../project/scope';
import type { Context } from '../../storage/context';
import type { Job } from '../../system/job';
import { withLock } from '../../system/lock';
import { isFolder } from '../../system/paths';
import { artifactsOfPin } from '../artifacts';
import { hookOf, runHook } from './hooks';
import { setSkippedInstall } from './skipped';
import { isUnderWay, scriptKey } from './under-way';

/** What is left to do for a library once it is downloaded. */
export interface DueScripts {
  status: PinStatus;
  artifacts: Artifact[];
  /** Those of its pin, which run once for each copy. */
  hooks: Hook[];
  /** Its manifest's `postInstall`, which runs once in each project. */
  onInstall: Hook[];
}

export const hooksOf = (due: readonly DueScripts[]): Hook[] =>
  due.flatMap(({ hooks, onInstall }) => [...hooks, ...onInstall]);

export const shownHooks = (due: readonly DueScripts[]): Hook[] =>
  hooksOf(due).map(({ library, command, folder }) => ({ library, folder, command: maskSecrets(command) }));

/** Whether the scripts of a pin are still to run. An earlier script's own Haft may have seen to them, or be one of them. */
function awaitsHooks(
  { layout, host }: Context,
  scope: ProjectFolder,
  { status, artifacts }: Omit<DueScripts, 'hooks' | 'onInstall'>,
) {
  const [first] = artifacts;
  if (!first?.folder) return artifacts.length > 0 || pinStatus(scope, status as PinEntry).state === 'missing';
  const isUnfinished =
    copyOf(layout, first)?.root !== first.folder || scriptsMark.read({ layout, folder: first.folder });
  return Boolean(isUnfinished) && !isUnderWay(host.env, first.folder);
}

/** `manifest` is given where the library is new to the project, or has skipped its `postInstall`. */
export function dueScripts(context: Context, scope: ProjectFolder, status: PinStatus, manifest?: Manifest): DueScripts {
  const { name, pin, file, root = '' } = status;
  const library = { status, artifacts: artifactsOfPin(context, status) };
  const commands = pin
    ? [...pin.install.flatMap((step) => (step.kind === 'shell' ? step.command : [])), ...pin.postInstall]
    : [];
  const due = commands.length > 0 && awaitsHooks(context, scope, library) ? commands : [];
  const hooks = due.map((command) => hookOf(scope, name, command, file));
  const onInstall = manifest?.postInstall
    ? [hookOf(scope, name, manifest.postInstall, file, join(root, manifest.folder))]
    : [];
  return { ...library, hooks: hooks.filter((hook) => !isUnderWay(context.host.env, scriptKey(hook))), onInstall };
}

/** A lock keeps two Hafts from running one copy's scripts at once. */
async function runOfCopy(
  context: Context,
  scope: Scope,
  due: DueScripts,
  job: Job,
  options: RunOptions,
): Promise<void> {
  const { layout } = context;
  const folder = due.artifacts[0]?.folder;
  const run = async () => {
    for (const artifact of due.artifacts) await release(context, artifact);
    if (!awaitsHooks(context, scope, due)) return;
    for (const hook of options.mayRun ? due.hooks : [])
      await runHook(context, scope, hook, job, [folder, options.lock]);
    if (folder) scriptsMark.set({ layout, folder }, options.mayRun ? undefined : { isSkipped: true });
  };
  return folder ? withLock(join(layout.cacheRecords, `${keyOfCopy({ layout, folder })}.scripts`), run, job) : run();
}

interface RunOptions {
  /** Otherwise they are noted as skipped. */
  mayRun: boolean;
  /** A lock that is held around them. */
  lock?: string;
  /** With it, one library's failure does not stop the rest. */
  onFailure?(error: unknown, library: DueScripts): void;
}

/** Runs scripts one by one, with all their libraries in place, since they may use each other's. */
export async function runScripts(
  context: Context,
  scope: Scope,
  all: readonly DueScripts[],
  job: Job,
  options: RunOptions,
) {
  const { mayRun, lock, onFailure } = options;
  if (!mayRun)
    for (const { library, command } of hooksOf(all))
      job.log('warning', `Skipped the script of ${library}: ${maskSecrets(command)}`);
  const released: string[] = [];
  try {
    for (const { artifacts, hooks } of all)
      for (const artifact of artifacts)
        if ((await release(context, artifact)) && hooks.length > 0) released.push(artifact.folder ?? '');
    for (const due of all) {
      try {
        if (due.hooks.length > 0) await runOfCopy(context, scope, due, job, options);
        for (const hook of mayRun ? due.onInstall : []) await runHook(context, scope, hook, job, [undefined, lock]);
        for (const { folder } of due.hooks.length > 0 ? due.artifacts.slice(1) : [])
          if (folder) scriptsMark.set({ ...scope, folder });
        if (due.onInstall.length > 0) setSkippedInstall(scope, due.status.name, !mayRun);
      } catch (error) {
        if (!onFailure || job.signal.aborted) throw error;
        onFailure(error, due);
      }
    }
  } finally {
    for (const folder of released) {
      const mark = scriptsMark.read({ ...scope, folder });
      if (mark && !mark.isSkipped && isFolder(folder)) await holdBack(context, folder);
    }
  }
}
