import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { HaftError } from '../../../shared/errors';
import { type Expectation, requireContents } from '../project/lock-file';
import type { Context } from '../storage/context';
import { type FetchOptions, fetchArchive } from '../system/archive/fetch';
import type { WrittenHashes } from '../system/contents/listing';
import { describeArrival, type Staged } from '../system/contents/record';
import { executableName } from '../system/host';
import { isNotFound } from '../system/http/failures';
import { isFile } from '../system/paths';
import type { Progress } from '../system/tasks';
import { findNightly, unknownRelease } from '../toolchain/choose-version';
import { fetchReleases } from '../toolchain/releases';
import type { Tool } from '../toolchain/tools';

/** lix crashes on a nightly's folder without this file. */
export const writeNightlyDate = (root: string, published: string): Promise<void> =>
  writeFile(join(root, 'version.json'), JSON.stringify({ published }));

export async function fetchProgram(
  context: Context,
  url: string,
  program: string,
  options: FetchOptions,
): Promise<string> {
  const root = await fetchArchive(context, url, options);
  if (isFile(join(root, executableName(context.host, program)))) return root;
  const hint = 'Check what the server or the mirror has there.';
  throw new HaftError('bad-archive', `The archive ${url} holds no ${program} program.`, hint);
}

/** Downloads a tool into `scratch`, and checks it. */
export async function fetchTool(
  context: Context,
  { kind, name: version, suffix }: Tool,
  expected: Expectation | undefined,
  scratch: string,
  progress: Progress,
): Promise<Staged> {
  const fetchFrom = async (url: string) => {
    const hashes: WrittenHashes = new Map();
    const root = await fetchProgram(context, url, kind, { scratch, progress, hashes });
    const arrival = await describeArrival(root, hashes);
    requireContents(url, arrival.contents, expected);
    return { root, arrival };
  };
  const file = `${kind}-${version}-${suffix}`;
  if (kind === 'neko')
    return fetchFrom(
      `https://github.com/HaxeFoundation/neko/releases/download/v${version.replaceAll('.', '-')}/${file}`,
    );
  if (!suffix) {
    const { url, published } = await findNightly(context, version, progress.signal);
    const staged = await fetchFrom(url);
    await writeNightlyDate(staged.root, published);
    return staged;
  }
  return fetchFrom(`https://haxe.org/website-content/downloads/${version}/downloads/${file}`).catch(async (error) => {
    const releases = isNotFound(error) ? await fetchReleases(context, progress.signal).catch(() => []) : [];
    const published = releases.map((release) => release.version);
    throw published.length > 0 && !published.includes(version) ? unknownRelease(version, published) : error;
  });
}
