import { during, errorCode, HaftError, toFailure } from '../../../../shared/errors';
import { listWords } from '../../../../shared/format';
import { describeMismatch, type Expectation } from '../../project/lock-file';
import type { Context } from '../../storage/context';
import { contentsDigest } from '../../system/contents/digest';
import { hashTree, type Listing } from '../../system/contents/listing';
import { type Arrival, arrivalOf, differences, type Recorded } from '../../system/contents/record';
import { withScratch } from '../../system/staging';
import type { Progress } from '../../system/tasks';
import { installersFiles } from '../../toolchain/tools';
import type { Place, Subject } from './subjects';

export interface Vouching {
  expected?: Expectation;
  signal: AbortSignal;
  /** What the source holds, where that is known without asking it. */
  known?: Arrival;
  /** Leaves a copy unchecked rather than asking its source. */
  staysLocal?: boolean;
  /** Takes a copy of unknown origin as it is if its source cannot be asked. It is told why, and says whether for good. */
  trust?(cause: HaftError): boolean;
}

/** The code of a copy in the cache that a fresh download would mend. */
export const cacheMismatch = 'cache-mismatch';

/** Each check may need a download and a scratch folder. */
export const checksAtOnce = 16;

const mostNamed = 3;

const cure =
  'Run `haft doctor --fix`, which sets it aside and downloads it again. To work on a library, use `haft link`.';

/** With its source, such as `format 3.5.0 (haxelib:/format#3.5.0)`. */
export const describe = ({ title, lockable }: Subject): string => `${title} (${lockable.source})`;

function changedCopy(subject: Subject, changes: string[]): HaftError {
  const more = changes.length > mostNamed ? [`${changes.length - mostNamed} more differ`] : [];
  const named = listWords([...changes.slice(0, mostNamed), ...more]);
  const message = `The cached copy of ${describe(subject)} is not what its source gave: ${named}.`;
  return new HaftError(cacheMismatch, message, cure);
}

function asTask<Result>(
  { tasks }: Context,
  { lockable, title, origin, place }: Subject,
  { expected, signal }: Vouching,
  outcome: string | undefined,
  work: (progress: Progress) => Promise<Result>,
): Promise<Result> {
  const id = [outcome, place?.folder, lockable.source, expected?.contents].join(' ');
  const detail = outcome ? `against ${origin}` : origin;
  return tasks.run({ id, title, detail, outcome, signal }, (progress) =>
    work(progress).catch((error) => {
      throw during(`Could not ${outcome ? 'check' : 'download'} ${title}`, error);
    }),
  );
}

const askSource = (context: Context, subject: Subject, vouching: Vouching) =>
  asTask(context, subject, vouching, 'Checked', (progress) =>
    withScratch(
      context.layout.cacheRecords,
      async (scratch) => (await subject.fetch(vouching.expected, scratch, progress)).arrival,
    ),
  );

async function readCopy(
  { lockable }: Subject,
  { folder }: Place,
  signal: AbortSignal,
  record?: Recorded,
): Promise<Listing> {
  // What a build has added is not worth reading, and can be gigabytes.
  const names = record && new Set(Object.keys(record.files).map((name) => name.normalize()));
  const listing = await hashTree(folder, { signal, needsHash: names && ((name) => names.has(name.normalize())) });
  if (lockable.kind === 'haxe') for (const name of installersFiles) delete listing[name];
  return listing;
}

/** Reads a copy in the cache, and gives its record if it is what its source gave. Without a record, the source is asked. */
export async function checkCopy(
  context: Context,
  subject: Subject,
  place: Place,
  vouching: Vouching,
): Promise<Arrival> {
  const { expected, signal, known, trust } = vouching;
  const { record, isOfSource } = place.recorded() ?? {};
  const wanted = expected?.contents ?? known?.contents;
  const contents = record?.contents;
  const isRecorded = record && contents !== undefined && (isOfSource || contents === wanted);
  const changes = isRecorded ? differences(await readCopy(subject, place, signal, record), record) : [];
  if (isRecorded && changes.length === 0) {
    if (wanted === undefined || contents === wanted) return { ...record, contents };
    const what = `The cached copy of ${describe(subject)}`;
    const message = expected ? describeMismatch(what, contents, expected) : `${what} is not the bundle's.`;
    throw new HaftError(cacheMismatch, message, cure);
  }

  // lix may have downloaded it, or downloaded it again.
  const files = await readCopy(subject, place, signal);
  const asItIs = { files, contents: contentsDigest(files) };
  const remember = (arrival: Arrival) => {
    place.record(arrival);
    return arrival;
  };
  if (asItIs.contents === (wanted ?? (isRecorded ? contents : undefined))) return remember(asItIs);
  if (isRecorded && (wanted ?? contents) === contents) throw changedCopy(subject, changes);
  if (vouching.staysLocal) {
    const message = `The cached copy of ${subject.title} has other files than the lock says, which may only be a build's output.`;
    throw new HaftError('unchecked', message, 'Run `haft download`, which compares it with its source.');
  }
  let original: Arrival;
  try {
    original = known ?? (await askSource(context, subject, vouching));
  } catch (error) {
    if (signal.aborted || ['lock-mismatch', 'incomplete'].includes(errorCode(error) ?? '')) throw error;
    const cause = HaftError.from(toFailure(error));
    if (expected) {
      const what = `The cached copy of ${describe(subject)}`;
      throw new HaftError(cacheMismatch, `${describeMismatch(what, asItIs.contents, expected)} ${cause.message}`, cure);
    }
    if (trust) return trust(cause) ? remember({ ...asItIs, isOnlyCopy: true }) : asItIs;
    const hint = 'If its source is gone for good, `haft lock --trust-cache` locks the cached copy as it is.';
    throw new HaftError('unchecked', cause.message, `${cause.hint ?? ''} ${hint}`.trim());
  }
  const differing = differences(files, original);
  if (differing.length > 0) throw changedCopy(subject, differing);
  const kept = Object.entries(files).filter(([name]) => Object.hasOwn(original.files, name));
  return remember({ files: Object.fromEntries(kept), contents: original.contents, arrived: arrivalOf(original) });
}

export const cachedPlace = ({ place }: Subject): Place | undefined => (place?.isCached() ? place : undefined);

/** Finds out what a subject holds, from its checked copy or by downloading it. No script runs. */
export async function vouchFor(context: Context, subject: Subject, vouching: Vouching): Promise<Arrival> {
  const { place, needsShell } = subject;
  // A copy without its submodules or LFS files must not give its hash to a lock.
  const isUsable = place?.isCached() && (vouching.expected !== undefined || place.missingParts().length === 0);
  if (!place || (needsShell && !isUsable)) return askSource(context, subject, vouching);
  const arrival = isUsable ? undefined : await installAgain(context, subject, place, vouching);
  return arrival ?? checkCopy(context, subject, place, vouching);
}

/** Downloads a subject in the place of any copy that is there. It gives nothing if another Haft was quicker. */
export async function installAgain(context: Context, subject: Subject, place: Place, vouching: Vouching) {
  let arrival: Arrival | undefined;
  const fetch = async (scratch: string, progress: Progress) => {
    const staged = await subject.fetch(vouching.expected, scratch, progress);
    arrival = staged.arrival;
    return staged;
  };
  await asTask(context, subject, vouching, undefined, (progress) =>
    place.install(progress, (scratch) => fetch(scratch, progress), place.isCached()),
  );
  return arrival;
}
