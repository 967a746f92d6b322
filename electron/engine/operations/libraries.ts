import { basename, join } from 'node:path';
import type { RegistryEntry } from '../../../shared/contract/libraries';
import type { Failure } from '../../../shared/errors';
import type { ReleaseNote } from '../../../shared/pins/changes';
import { nameKey } from '../../../shared/pins/pin';
import { manifestName } from '../formats/manifest';
import { readingOf } from '../graph/pins/reading';
import { surveyProject } from '../plan/survey';
import { driftNotice } from '../plan/survey/drift';
import { movableSource } from '../plan/updates/outdated';
import { PinFolder } from '../project/pins';
import type { Scope } from '../project/scope';
import { placeOf } from '../project/scope';
import { registryEntry, registryOf, searchRegistry } from '../sources/registry';
import type { Context } from '../storage/context';
import { isFile } from '../system/paths';

export { checkOutdated } from '../plan/updates/outdated';

const mostResults = 60;

/** The server does not rank, so an exact name goes first, then names that begin with or hold the words. */
export async function searchLibraries(context: Context, words: string): Promise<string[]> {
  const typed = nameKey(words);
  const rank = (name: string) => [name === typed, name.startsWith(typed), name.includes(typed), true].indexOf(true);
  return (await searchRegistry(context, registryOf(context), words))
    .sort((a, b) => rank(nameKey(a)) - rank(nameKey(b)) || a.length - b.length || a.localeCompare(b))
    .slice(0, mostResults);
}

export const aboutLibrary = (context: Context, name: string): Promise<RegistryEntry> =>
  registryEntry(context, registryOf(context), name);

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
