import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { gunzipSync, constants as zlib } from 'node:zlib';
import type { BundleOutcome } from '../../../../shared/contract/lock';
import { during, type Failure, HaftError } from '../../../../shared/errors';
import { byCodeUnit, count, formatBytes } from '../../../../shared/format';
import { limits } from '../../../../shared/limits';
import { downloadKey } from '../../../../shared/lock';
import { settleAlias } from '../../cache/install-tool';
import { pinStatuses } from '../../graph/pins/pin-status';
import { readLock } from '../../project/lock-file';
import type { Scope } from '../../project/scope';
import type { Context } from '../../storage/context';
import { type TarEntry, writeTarball } from '../../system/archive/write-tar';
import { isPackerDebris } from '../../system/contents/digest';
import { targetOf } from '../../system/contents/listing';
import { type Arrival, arrivalOf, type Staged } from '../../system/contents/record';
import { renamePatiently, sweepAbandoned } from '../../system/files';
import { type Job, logFailure } from '../../system/job';
import { readJsonIfValid } from '../../system/json';
import { ownedName } from '../../system/owner';
import { realPath } from '../../system/paths';
import { withScratch } from '../../system/staging';
import type { Progress } from '../../system/tasks';
import { disagreementsOf, logDisagreements } from '../lock/compare';
import { leftOutOf, unreadablePins } from '../lock/left-out';
import { type Subject, subjectsOfProject } from '../lock/subjects';
import { surveyContents, type Vouched } from '../lock/survey';
import { cachedPlace } from '../lock/vouch';
import { type BundleItem, formatManifest, manifestFile, portableSource } from './manifest';

type Packed = Staged & { subject: Subject };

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

const filesOf = (arrival: Arrival) =>
  Object.entries(arrivalOf(arrival))
    .filter(([name]) => !isPackerDebris(name))
    .sort(([a], [b]) => byCodeUnit(a, b));

/** Whether its copy still has each file as it arrived, which a script may have changed. */
const isAsItArrived = (arrival: Arrival) =>
  filesOf(arrival).every(([name, hash]) => targetOf(hash) !== undefined || arrival.files[name] === hash);

async function copyToPack(
  { subject, contents, arrival }: Vouched,
  scratch: string,
  progress: Progress,
): Promise<Packed> {
  const place = cachedPlace(subject);
  if (place && arrival && isAsItArrived(arrival)) return { subject, arrival, root: place.folder };
  await mkdir(scratch);
  const staged = await subject.fetch({ contents, file: 'its first download' }, scratch, progress).catch((error) => {
    throw during(`The cache no longer has ${subject.title} as it arrived, and it could not be downloaded`, error);
  });
  return { subject, ...staged };
}

function itemOf({ subject, root, arrival }: Packed): BundleItem {
  const { kind, name, source } = subject.lockable;
  const nightly = kind === 'haxe' ? readJsonIfValid(join(root, 'version.json')) : undefined;
  return {
    kind,
    name,
    source: portableSource(source),
    contents: arrival.contents,
    published: nightly?.published?.toString(),
  };
}

function entriesOf({ subject, root, arrival }: Packed, index: number): TarEntry[] {
  return filesOf(arrival).map(([path, hash]) => {
    const name = `${index}/${path}`;
    const target = targetOf(hash);
    const verify = (found: string) => {
      if (found === hash) return;
      const message = `The file ${path} of ${subject.title} changed while it was being packed, or this disk cannot hold it.`;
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
  const entries = readLock(unsettled.folder);
  const pins = pinStatuses(unsettled);
  const scope = await settleAlias(context, unsettled, job.signal);
  const subjects = subjectsOfProject(context, scope, pins);
  const hasCompiler = subjects.some(({ lockable }) => lockable.kind === 'haxe');
  const compiler = hasCompiler ? [] : [{ name: 'Haxe', reason: 'it is not one that Haft downloads on this system' }];
  const leftOut = [...compiler, ...leftOutOf(pins)];
  const refused = (failures: Failure[]) => ({ file, libraries: 0, tools: [], bytes: 0, leftOut, failures });
  const unreadable = unreadablePins(pins);
  if (unreadable.length > 0) return refused(unreadable);
  if (entries) logDisagreements(job, disagreementsOf(context, scope, entries));
  const trust = ({ code, message }: HaftError) => {
    logFailure(job.log, { code, message: `${message} The cached copy is packed as it is.` }, 'warning');
    return false;
  };
  const options = { project: scope.folder, entries: entries ?? [], needsFiles: true, trust };
  const { vouched, failures } = await surveyContents(context, subjects, job, options);
  if (failures.length > 0) return refused(failures);

  const distinct = [...new Map(vouched.map((one) => [downloadKey(one.subject.lockable), one]))]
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
      for (const one of distinct) copies.push(await copyToPack(one, join(scratch, `${copies.length}`), progress));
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
  const isTool = ({ subject }: Vouched) => subject.lockable.kind !== 'library';
  const tools = distinct.filter(isTool).map(({ subject }) => subject.title);
  return { file, libraries: distinct.length - tools.length, tools, bytes: statSync(file).size, leftOut, failures };
}
