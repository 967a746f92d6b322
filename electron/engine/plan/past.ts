import { dayOf } from '../../../shared/days';
import { errorCode, HaftError } from '../../../shared/errors';
import { originOf } from '../../../shared/pins/origin';
import type { Source } from '../../../shared/pins/source';
import { isPreview, newestStable } from '../../../shared/versions';
import type { Catalog } from '../sources/catalog';
import type { Context } from '../storage/context';
import { releaseSuffix } from '../toolchain/platforms';
import { fetchReleases } from '../toolchain/releases';

/** The moment as of which a plan chooses what is newest. */
export interface Era {
  time: number;
  /** What did not exist yet is a failure. Otherwise its first release, or its tip, stands in. */
  isStrict?: boolean;
}

export const publishedBy = <Release extends { time?: number }>(releases: readonly Release[], time: number): Release[] =>
  releases.filter((release) => (release.time ?? 0) <= time);

/** The newest release of an era, or the tip of the source's branch then, whatever version the source names. */
export async function newestThen(catalog: Catalog, source: Source, { time, isStrict }: Era): Promise<Source> {
  const tooEarly = (what: string, first = time) =>
    new HaftError(
      'unknown-version',
      `${what} on ${dayOf(time)}.`,
      `Its first is from ${dayOf(first)}. Name that day, or a version.`,
    );
  if (source.kind === 'url') return source;
  if (source.kind !== 'haxelib') {
    const commits = await catalog.commits(source);
    const [commit] = publishedBy(commits, time);
    if (!commit && commits.length > 0)
      throw tooEarly(`${originOf(source).label} had no commit yet`, commits.at(-1)?.time);
    return { ...source, ref: commit?.id ?? source.ref };
  }
  const releases = await catalog.releases(source);
  const version = newestStable(publishedBy(releases, time).map((release) => release.version));
  const first = releases.at(-1);
  if (!version && first && isStrict) throw tooEarly(`${source.name} had no release yet`, first.time);
  return { ...source, version: version ?? first?.version };
}

/** What "the newest" of a source meant in an era: a release, or the tip of its branch. A version or a commit stays. */
export async function sourceIn(era: Era | undefined, catalog: Catalog, source: Source): Promise<Source> {
  const isExact = source.kind === 'haxelib' ? source.version : /^[0-9a-f]{7,40}$/i.test(originOf(source).commit ?? '');
  if (!era || isExact) return source;
  return newestThen(catalog, source, era).catch((error) => {
    if (era.isStrict || source.kind === 'haxelib' || errorCode(error) === 'cancelled') throw error;
    return source;
  });
}

/** The releases of Haxe that this system can run, newest first. */
export async function compilerReleases(context: Context, signal: AbortSignal) {
  return (await fetchReleases(context, signal))
    .filter(({ version }) => !isPreview(version) && releaseSuffix(context.host, version))
    .map(({ version, date }) => ({ version, time: Date.parse(date.slice(0, 10)) || undefined }));
}

/** The newest Haxe of a moment, or the oldest that there is. */
export async function compilerAt(context: Context, time: number, signal: AbortSignal) {
  const releases = await compilerReleases(context, signal);
  const [then] = publishedBy(releases, time);
  const version = (then ?? releases.at(-1))?.version ?? 'stable';
  return { version, reason: then ? `the newest on ${dayOf(time)}` : 'the oldest that can be had' };
}
