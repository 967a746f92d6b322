import { commandLine } from '../../../shared/command-line';
import { during, errorCode, HaftError, toFailure } from '../../../shared/errors';
import { listWords } from '../../../shared/format';
import { describeMismatch } from '../project/lock-file';
import type { Context } from '../storage/context';
import { contentsDigest } from '../system/contents/digest';
import type { Listing } from '../system/contents/listing';
import { hashTree } from '../system/contents/listing';
import type { Integrity, Recorded } from '../system/contents/record';
import { differences, downloadedFiles } from '../system/contents/record';
import { withScratch } from '../system/staging';
import type { Artifact } from './artifact';
import { describeArtifact } from './artifact';
import type { Policy } from './ensure';
import { fetchChecked } from './ensure';
import { installersFiles, readIntegrity, setIntegrity } from './integrity';

export interface VerifyOptions extends Pick<Policy, 'signal' | 'expected' | 'mustBeWhole'> {
  /** What the source holds, where that is known without asking it. */
  known?: Integrity;
  /** Leaves a copy unchecked rather than asking its source. */
  staysLocal?: boolean;
  /** Takes a copy of unknown origin as it is if its source cannot be asked. It is told why, and says whether for good. */
  trust?(cause: HaftError): boolean;
}

/** The code of a copy in the cache that a fresh download would mend. */
export const cacheMismatch = 'cache-mismatch';

const mostNamed = 3;

function mismatch(message: string, library?: string): HaftError {
  const keeping = library ? `To keep an edit as a patch, run ${commandLine('haft patch', library)}. ` : '';
  const hint = `Run \`haft doctor --fix\`, which sets it aside and downloads it again. ${keeping}To work on a library, use \`haft link\`.`;
  return new HaftError(cacheMismatch, message, hint);
}

function askSource(context: Context, artifact: Artifact, options: VerifyOptions): Promise<Integrity> {
  const { title, origin, address } = artifact;
  const task = {
    id: `check ${title} ${address} ${options.expected?.contents}`,
    title,
    detail: `against ${origin}`,
    outcome: 'Checked',
  };
  return context.tasks.run({ ...task, signal: options.signal }, (progress) =>
    withScratch(context.layout.cacheRecords, (scratch) =>
      fetchChecked(context, artifact, options, scratch, progress),
    ).then(
      ({ integrity }) => integrity,
      (error) => Promise.reject(during(`Could not check ${title}`, error)),
    ),
  );
}

async function readCopy(
  { lockable }: Artifact,
  root: string,
  signal?: AbortSignal,
  record?: Recorded,
): Promise<Listing> {
  // What a build has added is not worth reading, and can be gigabytes.
  const names = record && new Set(Object.keys(record.files).map((name) => name.normalize()));
  const listing = await hashTree(root, { signal, needsHash: names && ((name) => names.has(name.normalize())) });
  if (lockable?.kind === 'haxe') for (const name of installersFiles) delete listing[name];
  return listing;
}

/** Reads a copy in the cache, and gives its record if it is what its source gave. Without a record, the source is asked. */
export async function verifyCopy(
  context: Context,
  artifact: Artifact,
  root: string,
  options: VerifyOptions,
): Promise<Integrity> {
  const { expected, signal, known, trust } = options;
  const { source, address, classPaths } = artifact;
  const copy = { layout: context.layout, folder: root };
  const what = `The cached copy of ${describeArtifact(artifact)}`;
  const changed = (changes: string[]) => {
    const more = changes.length > mostNamed ? [`${changes.length - mostNamed} more differ`] : [];
    return mismatch(
      `${what} is not what its source gave: ${listWords([...changes.slice(0, mostNamed), ...more])}.`,
      source && artifact.lockable?.name,
    );
  };
  const record = readIntegrity(copy);
  const wanted = expected?.contents ?? known?.contents;
  const contents = record?.contents;
  const isRecorded = record && contents !== undefined && (!source || record.source === address || contents === wanted);
  const changes = isRecorded ? differences(await readCopy(artifact, root, signal, record), record) : [];
  if (isRecorded && changes.length === 0) {
    if (wanted === undefined || contents === wanted) return { ...record, contents };
    throw mismatch(expected ? describeMismatch(what, contents, expected) : `${what} is not the bundle's.`);
  }

  // lix may have downloaded it, or downloaded it again.
  const files = await readCopy(artifact, root, signal);
  const asItIs = { files, contents: contentsDigest(files) };
  const remember = (integrity: Integrity) => {
    setIntegrity(copy, source ? { ...integrity, source: address, classPaths } : integrity);
    return integrity;
  };
  if (asItIs.contents === (wanted ?? (isRecorded ? contents : undefined))) return remember(asItIs);
  if (isRecorded && (wanted ?? contents) === contents) throw changed(changes);
  if (options.staysLocal) {
    const message = `The cached copy of ${artifact.title} has other files than the lock says, which may only be a build's output.`;
    throw new HaftError('unchecked', message, 'Run `haft download`, which compares it with its source.');
  }
  let original: Integrity;
  try {
    original = known ?? (await askSource(context, artifact, options));
  } catch (error) {
    if (signal?.aborted || ['lock-mismatch', 'incomplete'].includes(errorCode(error) ?? '')) throw error;
    const cause = HaftError.from(toFailure(error));
    if (expected) throw mismatch(`${describeMismatch(what, asItIs.contents, expected)} ${cause.message}`);
    if (trust) return trust(cause) ? remember({ ...asItIs, isOnlyCopy: true }) : asItIs;
    const hint = 'If its source is gone for good, `haft lock --trust-cache` locks the cached copy as it is.';
    throw new HaftError('unchecked', cause.message, `${cause.hint ?? ''} ${hint}`.trim());
  }
  const isOriginal = (name: string) => Object.hasOwn(original.files, name);
  // lix has run its script, and has kept no list of what that made.
  const generated = artifact.hasScripts ? Object.keys(files).filter((name) => !isOriginal(name)) : undefined;
  const differing = differences(files, { ...original, generated });
  if (differing.length > 0) throw changed(differing);
  const kept = Object.fromEntries(Object.entries(files).filter(([name]) => isOriginal(name)));
  return remember({ files: kept, contents: original.contents, arrived: downloadedFiles(original), generated });
}
