import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { gunzipSync, constants as zlib } from 'node:zlib';
import type { BundleOutcome } from '../../../../shared/contract/lock';
import { during, type Failure, HaftError, toPlainFailure } from '../../../../shared/errors';
import { byCodeUnit, count, formatBytes } from '../../../../shared/format';
import { limits } from '../../../../shared/limits';
import { downloadKey } from '../../../../shared/lock';
import type { LockableArtifact } from '../../cache/artifact';
import { fetchChecked } from '../../cache/ensure';
import type { Scope } from '../../project/scope';
import { stateOf } from '../../project/state';
import type { Context } from '../../storage/context';
import { type TarEntry, writeTarball } from '../../system/archive/write-tar';
import { isPackerDebris } from '../../system/contents/digest';
import { linkTarget } from '../../system/contents/listing';
import { downloadedFiles, type Integrity, type Staged } from '../../system/contents/record';
import { renamePatiently, sweepAbandoned } from '../../system/files';
import type { Job } from '../../system/job';
import { readJsonIfValid } from '../../system/json';
import { ownedName } from '../../system/owner';
import { realPath } from '../../system/paths';
import { withScratch } from '../../system/staging';
import type { Progress } from '../../system/tasks';
import { artifactsOf } from '../artifacts';
import type { Ensured } from '../ensure-all';
import { ensureAll } from '../ensure-all';
import { disagreementsOf, logDisagreements } from '../lock/compare';
import { leftOutOf, unreadablePins } from '../lock/left-out';
import { withExactVersion } from '../toolchain';
import { type BundleItem, formatManifest, manifestFile, portableSource } from './manifest';

type Packed = Staged & { artifact: LockableArtifact };

function isBundle(file: string): boolean {
  const descriptor = openSync(file, 'r');
  try {
    const start = Buffer.alloc(4096);
    const bytes = start.subarray(0, readSync(descriptor, start));
    return gunzipSync(bytes, { finishFlush: zlib.Z_SYNC_FLUSH }).toString('latin1', 0, 100).startsWith(manifestFile);
  } catch {
    return false;
  } finally {
    closeSync(descriptor);
  }
}

/** A slip such as `haft bundle build.hxml` must cost nothing. */
function requireReplaceable(file: string): void {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats || (stats.isFile() && (stats.size === 0 || isBundle(file)))) return;
  const message = `${file} is ${stats.isDirectory() ? 'a folder' : 'there already, and is not a bundle'}.`;
  throw new HaftError('file-exists', message, 'Give the name of a new file, such as libraries.tgz.');
}

const filesOf = (integrity: Integrity) =>
  Object.entries(downloadedFiles(integrity))
    .filter(([name]) => !isPackerDebris(name))
    .sort(([a], [b]) => byCodeUnit(a, b));

/** Whether its copy still has each file as it arrived, which a script may have changed. */
const isAsItArrived = (integrity: Integrity) =>
  filesOf(integrity).every(([name, hash]) => linkTarget(hash) !== undefined || integrity.files[name] === hash);

async function copyToPack(context: Context, ensured: Ensured, scratch: string, progress: Progress): Promise<Packed> {
  const { artifact, copy, contents = '', integrity } = ensured;
  if (copy && integrity && isAsItArrived(integrity)) return { artifact, integrity, root: copy.root };
  await mkdir(scratch);
  const expected = { contents, file: 'its first download' };
  const staged = await fetchChecked(context, artifact, { expected }, scratch, progress).catch((error) => {
    throw during(`The cache no longer has ${artifact.title} as it arrived, and it could not be downloaded`, error);
  });
  return { artifact, ...staged };
}

function itemOf({ artifact, root, integrity }: Packed): BundleItem {
  const { kind, name, source } = artifact.lockable;
  const nightly = kind === 'haxe' ? readJsonIfValid(join(root, 'version.json')) : undefined;
  return {
    kind,
    name,
    source: portableSource(source),
    contents: integrity.contents,
    published: nightly?.published?.toString(),
  };
}

function entriesOf({ artifact, root, integrity }: Packed, index: number): TarEntry[] {
  return filesOf(integrity).map(([path, hash]) => {
    const name = `${index}/${path}`;
    const target = linkTarget(hash);
    const verify = (found: string) => {
      if (found === hash) return;
      const message = `The file ${path} of ${artifact.title} changed while it was being packed, or this disk cannot hold it.`;
      throw new HaftError('changed-meanwhile', message, 'Try again.');
    };
    return target === undefined ? { name, file: join(root, path), verify } : { name, target };
  });
}

async function pack({ host }: Context, file: string, manifest: string, files: TarEntry[], progress: Progress) {
  const total = files.reduce((sum, entry) => sum + ('file' in entry ? statSync(entry.file).size : 0), 0);
  if (total > limits.unpackedBytes || files.length >= limits.archiveEntries) {
    const message = `A bundle of ${count(files.length, 'file')} and ${formatBytes(total)} could not be restored: it is over the limits of an archive.`;
    throw new HaftError('too-large', message, 'Remove pins that the project does not need.');
  }
  const prefix = `.${basename(file)}.`;
  const draft = join(dirname(file), prefix + ownedName());
  await mkdir(dirname(file), { recursive: true });
  await sweepAbandoned(dirname(file), prefix);
  progress.step('Packing');
  let done = 0;
  const onBytes = (more: number) => {
    done += more;
    progress.bytes(done, total);
  };
  try {
    await writeTarball(draft, [{ name: manifestFile, text: manifest }, ...files], { signal: progress.signal, onBytes });
    await renamePatiently(draft, file, host.platform);
  } finally {
    await rm(draft, { force: true });
  }
}

/**
 * Writes one archive of all that a project downloads, each as it arrived and before any script. What is missing is
 * downloaded first. With any failure, nothing is written.
 */
export async function writeBundle(context: Context, unsettled: Scope, named: string, job: Job): Promise<BundleOutcome> {
  const file = realPath(named);
  requireReplaceable(file);
  const state = stateOf(unsettled);
  const scope = await withExactVersion(context, unsettled, job.signal);
  const artifacts = artifactsOf(context, scope, state);
  const hasCompiler = artifacts.some(({ lockable }) => lockable.kind === 'haxe');
  const compiler = hasCompiler ? [] : [{ name: 'Haxe', reason: 'it is not one that Haft downloads on this system' }];
  const leftOut = [...compiler, ...leftOutOf(context, scope, state)];
  const refused = (failures: Failure[]) => ({
    file,
    libraries: 0,
    tools: [],
    bytes: 0,
    leftOut,
    failures: failures.map(toPlainFailure),
  });
  const unreadable = unreadablePins(scope, state);
  if (unreadable.length > 0) return refused(unreadable);
  logDisagreements(job, disagreementsOf(context, scope, state));

  const trust = ({ message }: HaftError) => {
    job.log('warning', `${message} The cached copy is packed as it is.`);
    return false;
  };
  const policy = { entries: state.lock ?? [], fetches: () => true, verifies: 'all', trust } as const;
  const { ensured, failures } = await ensureAll(context, scope, artifacts, policy, job);
  if (failures.length > 0) return refused(failures);
  const distinct = [...new Map(ensured.map((one) => [downloadKey(one.artifact.lockable), one]))]
    .sort(([a], [b]) => byCodeUnit(a, b))
    .map(([, one]) => one);
  const task = {
    id: `bundle ${file}`,
    title: basename(file),
    detail: 'a bundle',
    outcome: 'Packed',
    signal: job.signal,
  };
  await context.tasks.run(task, (progress) =>
    withScratch(context.layout.cacheRecords, async (scratch) => {
      const copies: Packed[] = [];
      for (const one of distinct)
        copies.push(await copyToPack(context, one, join(scratch, `${copies.length}`), progress));
      const manifest = formatManifest({
        haxe: hasCompiler ? scope.version : undefined,
        items: copies.map(itemOf),
        leftOut,
      });
      await pack(context, file, manifest, copies.flatMap(entriesOf), progress);
    }).catch((error) => {
      throw during(`Could not write ${file}`, error);
    }),
  );
  const isTool = ({ artifact }: Ensured) => artifact.lockable.kind !== 'library';
  const tools = distinct.filter(isTool).map(({ artifact }) => artifact.title);
  return { file, libraries: distinct.length - tools.length, tools, bytes: statSync(file).size, leftOut, failures: [] };
}
