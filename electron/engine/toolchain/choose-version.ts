import { HaftError } from '../../../shared/errors';
import { listWords } from '../../../shared/format';
import { haxeVersionKind } from '../../../shared/haxe-version';
import { isPreview, newestStable } from '../../../shared/versions';
import type { Context } from '../storage/context';
import { isFile } from '../system/paths';
import { type Compiler, installedForAlias, locateCompiler } from './locate';
import { describeSystem, nightlyFolder, releaseSuffix } from './platforms';
import { fetchNightlies, fetchReleases, type Nightly } from './releases';

export function unknownRelease(version: string, published: string[]): HaftError {
  const series = version.split('.').slice(0, 2).join('.');
  const inSeries = published.find((candidate) => candidate.startsWith(`${series}.`) && !isPreview(candidate));
  const advice = inSeries
    ? `The newest ${series} release is ${inSeries}.`
    : `The newest release is ${newestStable(published)}.`;
  return new HaftError(
    'unknown-version',
    `Haxe ${version} is not a published release.`,
    `${advice} Choose that or another version.`,
  );
}

export function requireBuildForSystem({ host }: Context, version: string): string {
  const suffix = releaseSuffix(host, version);
  if (suffix) return suffix;
  const instead = nightlyFolder(host) ? 'a nightly, which is built for this system, or ' : '';
  throw new HaftError(
    'no-build',
    `Haxe ${version} has no build for ${describeSystem(host)}; it is published for Linux x64, macOS and Windows.`,
    `Choose ${instead}the folder of a Haxe that you installed yourself.`,
  );
}

export async function findNightly(context: Context, hash: string, signal?: AbortSignal): Promise<Nightly> {
  const nightlies = await fetchNightlies(context, signal);
  const match = nightlies.find((nightly) => hash.toLowerCase().startsWith(nightly.hash));
  if (match) return match;
  const others = nightlies.slice(0, 3).map((nightly) => `${nightly.hash} (${nightly.published.slice(0, 10)})`);
  throw new HaftError(
    'unknown-version',
    `The nightly ${hash} is not on build.haxe.org for ${describeSystem(context.host)}.`,
    others.length > 0
      ? `Choose another, such as ${listWords(others, 'or')}, or a release.`
      : 'Choose a release instead.',
  );
}

export function noCompilerIn({ folder }: Compiler): HaftError {
  return new HaftError(
    'no-compiler',
    `${folder} holds no Haxe compiler.`,
    'Choose a release, or the folder that holds the haxe program.',
  );
}

async function publishedForAlias(context: Context, alias: string, signal?: AbortSignal): Promise<string> {
  let version: string | undefined;
  if (alias === 'nightly' || alias === 'edge') {
    version = (await fetchNightlies(context, signal)).find(({ branch }) => branch === 'development')?.hash;
  } else {
    const versions = (await fetchReleases(context, signal)).map((release) => release.version);
    version = alias === 'stable' ? newestStable(versions) : versions[0];
  }
  if (version) return version;
  const message = `No ${alias} Haxe is published for ${describeSystem(context.host)}.`;
  throw new HaftError('unknown-version', message, 'Choose a release by its number.');
}

/** What an alias means now. Without a connection it means the best installed match. */
export async function resolveAlias(context: Context, alias: string, signal?: AbortSignal) {
  try {
    return { version: await publishedForAlias(context, alias, signal), isCurrent: true };
  } catch (error) {
    const version = installedForAlias(context.layout, alias);
    if (!version || signal?.aborted) throw error;
    return { version, isCurrent: false };
  }
}

/** Checks a version that the user asked for, and gives what .haxerc should say. An installed one needs no request. */
export async function chooseVersion(
  context: Context,
  folder: string,
  wanted: string,
  signal?: AbortSignal,
): Promise<string> {
  const version = haxeVersionKind(wanted) === 'alias' ? (await resolveAlias(context, wanted, signal)).version : wanted;
  const kind = haxeVersionKind(version);
  if (kind === 'invalid') {
    const hint =
      'Use a release such as 4.3.7, stable, latest, nightly, the hash of a nightly, or the path of a folder.';
    throw new HaftError('unknown-version', `${JSON.stringify(version)} is not a Haxe version.`, hint);
  }
  const compiler = locateCompiler(context.host, { layout: context.layout, folder, version });
  if (kind === 'path' && !isFile(compiler.haxe)) throw noCompilerIn(compiler);
  if (compiler.installed) return version;
  // A lone digit is hexadecimal too, but nobody means a nightly by it.
  if (kind === 'nightly' && version.length > 3) return (await findNightly(context, version, signal)).hash;
  const published = (await fetchReleases(context, signal)).map((release) => release.version);
  if (!published.includes(version)) throw unknownRelease(version, published);
  requireBuildForSystem(context, version);
  return version;
}
