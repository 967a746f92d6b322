import { cp, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { HaftError } from '../../../shared/errors';
import { haxeVersionKind } from '../../../shared/haxe-version';
import type { Lockable } from '../../../shared/lock';
import { titleOf } from '../../../shared/lock';
import type { Context } from '../storage/context';
import { fetchArchive } from '../system/archive/fetch';
import { executableName } from '../system/host';
import { isNotFound } from '../system/http/failures';
import { isFile, isFolder } from '../system/paths';
import { publishFolder, withScratch } from '../system/staging';
import { findNightly, unknownRelease } from '../toolchain/choose-version';
import type { Compiler, Neko } from '../toolchain/locate';
import { compilerPlatform } from '../toolchain/locate';
import { nightlyFolder, releaseSuffix } from '../toolchain/platforms';
import { fetchReleases } from '../toolchain/releases';
import type { Artifact, LockableArtifact } from './artifact';

type Fetching = Parameters<Artifact['fetch']>[0];

/** lix crashes on a nightly's folder without this file. */
export const writeNightlyDate = (root: string, published: string): Promise<void> =>
  writeFile(join(root, 'version.json'), JSON.stringify({ published }));

export async function fetchProgram(context: Context, url: string, program: string, request: Fetching): Promise<string> {
  const root = await fetchArchive(context, url, request);
  if (isFile(join(root, executableName(context.host, program)))) return root;
  const hint = 'Check what the server or the mirror has there.';
  throw new HaftError('bad-archive', `The archive ${url} holds no ${program} program.`, hint);
}

const lockableAs = (lockable: Lockable) => ({ lockable, title: titleOf(lockable), address: lockable.source });
const systemOf = (suffix: string) => suffix.replace(/\.(zip|tar\.gz)$/, '');

async function fetchNightly(context: Context, hash: string, request: Fetching): Promise<string> {
  const { url, published } = await findNightly(context, hash, request.progress.signal);
  const root = await fetchProgram(context, url, 'haxe', request);
  await writeNightlyDate(root, published);
  return root;
}

function fetchRelease(context: Context, version: string, suffix: string, request: Fetching): Promise<string> {
  const url = `https://haxe.org/website-content/downloads/${version}/downloads/haxe-${version}-${suffix}`;
  return fetchProgram(context, url, 'haxe', request).catch(async (error) => {
    const releases = isNotFound(error) ? await fetchReleases(context, request.progress.signal).catch(() => []) : [];
    const published = releases.map((release) => release.version);
    throw published.length > 0 && !published.includes(version) ? unknownRelease(version, published) : error;
  });
}

/** Nothing for an alias, a folder of the user's, or a version that is not built for this system. */
export function compilerArtifact(
  context: Context,
  { version, folder }: Compiler,
  owner?: string,
): LockableArtifact | undefined {
  const { host } = context;
  const kind = haxeVersionKind(version);
  const suffix = kind === 'release' ? releaseSuffix(host, version) : undefined;
  const source = kind === 'nightly' ? nightlyFolder(host) : suffix && systemOf(suffix);
  if (!source) return undefined;
  return {
    ...lockableAs({ kind: 'haxe', name: version, source, owner }),
    folder,
    origin: suffix ? 'haxe.org' : 'build.haxe.org',
    fetch: (request) =>
      suffix ? fetchRelease(context, version, suffix, request) : fetchNightly(context, version, request),
    async prepare(root) {
      const staged = { version, folder: root, haxe: join(root, executableName(host, 'haxe')) };
      await writeFile(join(root, 'platform.txt'), compilerPlatform(host, staged));
      return { folder };
    },
  };
}

export function nekoArtifact(
  context: Context,
  { version, folder, suffix }: Neko,
  owner?: string,
): LockableArtifact | undefined {
  if (!suffix) return undefined;
  const { layout, host } = context;
  const url = `https://github.com/HaxeFoundation/neko/releases/download/v${version.replaceAll('.', '-')}/neko-${version}-${suffix}`;
  return {
    ...lockableAs({ kind: 'neko', name: version, source: systemOf(suffix), owner }),
    folder,
    origin: 'github.com',
    fetch: (request) => fetchProgram(context, url, 'neko', request),
    async prepare(root) {
      // lix 15 takes the mere existence of <root>/neko to mean that a Neko is in it.
      if (!isFolder(dirname(layout.nekos)))
        await withScratch(layout.staging, async (scratch) => {
          await cp(root, join(scratch, 'neko'), { recursive: true, verbatimSymlinks: true });
          await publishFolder(join(scratch, 'neko'), dirname(layout.nekos), host.platform);
        });
      return { folder };
    },
  };
}
