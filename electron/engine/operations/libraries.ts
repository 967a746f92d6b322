import { basename, join } from 'node:path';
import type { Outdated, RegistryEntry } from '../../../shared/contract/libraries';
import type { Failure } from '../../../shared/errors';
import { orElse } from '../../../shared/errors';
import type { ReleaseNote } from '../../../shared/pins/changes';
import { nameKey } from '../../../shared/pins/pin';
import { newestStable } from '../../../shared/versions';
import { manifestName } from '../formats/manifest';
import { readingOf } from '../graph/pins/reading';
import { Draft } from '../plan/draft';
import { surveyProject } from '../plan/survey';
import { driftNotice } from '../plan/survey/drift';
import { checkOutdated, movableSource } from '../plan/updates/outdated';
import { PinFolder } from '../project/pins';
import type { Scope } from '../project/scope';
import { placeOf } from '../project/scope';
import { registryEntry, registryOf, searchRegistry } from '../sources/registry';
import type { Context } from '../storage/context';
import { isFile } from '../system/paths';
import type { Operation } from './context';

export { isArchivePath } from '../plan/archive';

export const listUpdates: Operation<Scope, Outdated[]> = (context, scope, job) =>
  checkOutdated(new Draft(context, scope, job));

const mostResults = 60;
const mostWords = 4;
const mostDescribed = 15;

/** The server does not rank, so an exact name goes first, then names that begin with or hold the words. */
export async function searchLibraries(context: Context, words: string, signal?: AbortSignal): Promise<string[]> {
  const typed = nameKey(words.trim());
  // The server looks for the whole text, so it is asked for each word.
  const [first = [], ...others] = await Promise.all(
    words
      .trim()
      .split(/\s+/)
      .slice(0, mostWords)
      .map((word) => searchRegistry(context, registryOf(context), word, signal)),
  );
  const rank = (name: string) => [name === typed, name.startsWith(typed), name.includes(typed), true].indexOf(true);
  return first
    .filter((name) => others.every((names) => names.includes(name)))
    .sort((a, b) => rank(nameKey(a)) - rank(nameKey(b)) || a.length - b.length || a.localeCompare(b))
    .slice(0, mostResults);
}

export const aboutLibrary = (context: Context, name: string): Promise<RegistryEntry> =>
  registryEntry(context, registryOf(context), name);

/** A search with the details of its best results, each of which takes a request. */
export async function describeSearch(context: Context, words: string, signal: AbortSignal) {
  const names = await searchLibraries(context, words, signal);
  return Promise.all(
    names.map(async (name, rank) => {
      const entry =
        rank < mostDescribed
          ? await registryEntry(context, registryOf(context), name, signal).catch(() => signal.throwIfAborted())
          : undefined;
      return {
        name,
        version: newestStable(entry?.versions.map(({ version }) => version) ?? []),
        description: entry?.description,
      };
    }),
  );
}

/** A library in the registry that a project has it from, with the version that is pinned. */
export async function aboutInProject(
  context: Context,
  { folder, name }: { folder: string; name: string },
  signal: AbortSignal,
) {
  const pin = orElse(() => new PinFolder(folder).get(name), undefined);
  const source = pin && movableSource(pin);
  const own = source?.kind === 'haxelib' ? source : undefined;
  return {
    ...(await registryEntry(context, registryOf(context, own), own?.name ?? name, signal)),
    pinned: own?.version,
  };
}

/** What a pinned library can be moved to. */
export async function versionsOfPin(
  context: Context,
  { folder, name }: { folder: string; name: string },
): Promise<ReleaseNote[]> {
  const pin = new PinFolder(folder).get(name);
  const source = pin && movableSource(pin);
  return source?.kind === 'haxelib'
    ? (await registryEntry(context, registryOf(context, source), source.name)).versions
    : [];
}

/** The files that name libraries or a version with no pin yet. */
export const importableFiles = (context: Context, folder: string): string[] =>
  surveyProject(context.host, readingOf(placeOf(context, folder), context.host.platform)).files;

export const importDrift = ({ host }: Context, scope: Scope): Failure | undefined => driftNotice(scope, host.platform);

export const isManifest = (file: string): boolean => basename(file) === manifestName;

/** The path of a project's own haxelib.json, which may lie beside its sources. */
export const ownManifest = (folder: string): string | undefined =>
  [manifestName, `src/${manifestName}`].find((path) => isFile(join(folder, path)));
