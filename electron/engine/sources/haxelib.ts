import type { RegistryEntry } from '../../../shared/contract/libraries';
import { HaftError, toFailure } from '../../../shared/errors';
import { listWords } from '../../../shared/format';
import { nearest } from '../../../shared/nearest';
import { type HaxelibSource, namedRegistry } from '../../../shared/pins/source';
import { maskSecrets } from '../../../shared/secrets';
import { newestFirst, newestStable } from '../../../shared/versions';
import type { Context } from '../storage/context';
import { fetchArchive } from '../system/archive/fetch';
import { isNotFound } from '../system/http/failures';
import type { SourceDriver } from './driver';
import { registryEntry, registryOf } from './registry';

/** Gives a source the registry's spelling, and its newest version if it has none. */
export function publishedSource(
  registry: string,
  { name, versions }: RegistryEntry,
  source: HaxelibSource,
): HaxelibSource {
  const published = versions.map(({ version }) => version);
  const version = source.version ?? newestStable(published);
  if (version && published.includes(version)) return { ...source, name, version };
  const close = nearest(version ?? '', published);
  const hint = `${close.length > 0 ? `The nearest are ${listWords(close)}. ` : ''}The newest is ${newestStable(published)}.`;
  throw new HaftError(
    'unknown-version',
    `${maskSecrets(registry)} has no ${version ? `version ${version}` : 'release'} of ${name}.`,
    published.length > 0 ? hint : 'Give its git address instead.',
  );
}

/** The registry lists some releases whose files it has lost. */
async function withoutFile(context: Context, source: HaxelibSource, error: unknown): Promise<HaftError> {
  const { versions } = await registryEntry(context, registryOf(context, source), source.name);
  const others = versions.map(({ version }) => version).filter((version) => version !== source.version);
  const close = newestFirst([...others, source.version ?? '']);
  const at = close.indexOf(source.version ?? '');
  const neighbours = [close[at - 1], close[at + 1]].flatMap((version) => version ?? []);
  const hint = `The registry lists that release, but has no file for it. Take ${neighbours.length > 0 ? listWords(neighbours, 'or') : 'its git address'} instead.`;
  return HaftError.from({ ...toFailure(error), hint });
}

export const haxelib: SourceDriver<HaxelibSource> = {
  async pin(context, source, signal) {
    const registry = registryOf(context, source);
    return publishedSource(registry, await registryEntry(context, registry, source.name, signal), source);
  },

  async fetch(context, source, request) {
    const download = ({ name, version }: HaxelibSource) => {
      const file = encodeURIComponent(`${name}-${version}`).replaceAll('.', ',');
      const url = `${registryOf(context, source)}files/3.0/${file}.zip`;
      return fetchArchive(context, url, request);
    };
    const ask = () => haxelib.pin(context, source, request.progress.signal);
    if (!source.version) return download(await ask());
    // Going straight to the zip saves a request. The server is asked only to explain a miss, or to correct the case.
    return download(source).catch(async (error) => {
      const exact = isNotFound(error) ? await ask() : source;
      if (exact.name === source.name) throw isNotFound(error) ? await withoutFile(context, source, error) : error;
      return download(exact);
    });
  },

  cacheTail(source) {
    const registry = namedRegistry(source);
    return registry ? `haxelib_${encodeURIComponent(registry)}` : 'haxelib';
  },

  fallbackName: ({ name }) => name,
};
