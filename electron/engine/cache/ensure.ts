import { join } from 'node:path';
import { during, errorCode, HaftError } from '../../../shared/errors';
import type { Expectation } from '../project/lock-file';
import { expectationOf, requireContents } from '../project/lock-file';
import type { Context } from '../storage/context';
import type { WrittenHashes } from '../system/contents/listing';
import type { Staged } from '../system/contents/record';
import { integrityOf } from '../system/contents/record';
import { digestOf } from '../system/digest';
import { withLock } from '../system/lock';
import { withScratch } from '../system/staging';
import type { Progress, TaskOptions } from '../system/tasks';
import type { Artifact, Copy } from './artifact';
import { copyOf } from './artifact';
import { heldFolder, stagingFor } from './cache-folder';
import { keyOfCopy } from './integrity';
import { putInPlace, requireUnclaimed } from './placement';

export interface Policy extends Pick<TaskOptions, 'signal' | 'retry'> {
  /** The project whose lock a download is held to, unless `expected` is given. */
  project?: string;
  expected?: Expectation;
  /** Downloads it even if it is there. The old copy stays until the new one is whole. */
  replaces?: boolean;
  /** Fails, instead of warning, if its submodules or LFS files cannot be had. */
  mustBeWhole?: boolean;
  /** Brings its files from somewhere else than its source. */
  supply?(scratch: string): Promise<Staged>;
}

const nameOfSource = ({ source, address, origin }: Artifact) => (source ? address : `the archive from ${origin}`);

/** Fetches an artifact into a scratch folder, and refuses it unless it holds what is expected. */
export async function fetchChecked(
  context: Context,
  artifact: Artifact,
  { expected, mustBeWhole }: Policy,
  scratch: string,
  progress: Progress,
): Promise<Staged> {
  const hashes: WrittenHashes = new Map();
  const gaps: string[] = [];
  const root = await artifact.fetch({ scratch, progress, hashes, onIncomplete: (message) => gaps.push(message) });
  const integrity = await integrityOf(root, hashes);
  for (const message of gaps) {
    if (expected ? expected.contents !== integrity.contents : mustBeWhole) {
      const hint = 'Mend the cause and try again. To go without them, pin the address of an archive of the library.';
      throw new HaftError('incomplete', message, hint);
    }
    // lix never fetches them, so pins that work with lix must work without them.
    const hint = 'If the library needs them, mend the cause and run `haft doctor --fix`.';
    context.events.emit('warning', { code: 'incomplete', message, hint });
  }
  requireContents(nameOfSource(artifact), integrity.contents, expected);
  return { root, integrity };
}

/** Lock, look again, fill a scratch folder, rename. So a folder with its final name is whole, and is fetched once. */
function install(context: Context, artifact: Artifact, policy: Policy, progress: Progress): Promise<Copy> {
  const { layout } = context;
  const staging = stagingFor(layout, artifact.folder);
  const present = (placed: Artifact) => (policy.replaces ? undefined : copyOf(layout, placed));
  const fill = async (scratch: string) => {
    requireUnclaimed(layout, artifact);
    const staged = await (policy.supply?.(scratch) ?? fetchChecked(context, artifact, policy, scratch, progress));
    const { folder, awaitsScripts } = await artifact.prepare(staged.root);
    progress.signal.throwIfAborted();
    // lix takes no lock, and may have been quicker.
    const theirs = present({ ...artifact, folder });
    if (theirs) return theirs;
    const copy = { folder, root: awaitsScripts ? heldFolder(layout, folder) : folder, fresh: staged.integrity };
    await putInPlace(context, artifact, staged, copy);
    return copy;
  };
  const key = artifact.folder ? keyOfCopy({ layout, folder: artifact.folder }) : digestOf(artifact.address);
  return withLock(join(staging, `${key}.lock`), async () => present(artifact) ?? withScratch(staging, fill), {
    signal: progress.signal,
    onWait: () => progress.step('Waiting for another Haft'),
  });
}

/** The only way into the cache. It gives the copy that is there, or downloads one as a task. It runs no script. */
export async function ensure(context: Context, artifact: Artifact, policy: Policy): Promise<Copy> {
  const present = !policy.replaces && copyOf(context.layout, artifact);
  if (present) return present;
  const { title, origin, address, folder, lockable } = artifact;
  const { signal, retry, supply, project } = policy;
  const expected = policy.expected ?? (lockable && expectationOf(context.host.env, project, lockable));
  const about = supply ? { detail: 'a bundle', outcome: 'Restored' } : { detail: origin };
  const copy = await context.tasks.run({ id: folder ?? address, title, signal, retry, ...about }, (progress) =>
    install(context, artifact, { ...policy, expected }, progress).catch((error) => {
      throw errorCode(error) === 'unknown-version' && !artifact.source
        ? error
        : during(`Could not download ${title}`, error);
    }),
  );
  // The task may have been another project's.
  if (copy.fresh) requireContents(nameOfSource(artifact), copy.fresh.contents, expected);
  return copy;
}
