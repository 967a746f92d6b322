import { HaftError } from '../../../shared/errors';
import { listWords } from '../../../shared/format';
import { nearest } from '../../../shared/nearest';
import { type HaxelibSource, namedRegistry } from '../../../shared/pins/source';
import { maskSecrets } from '../../../shared/secrets';
import { newestStable } from '../../../shared/versions';
import { fetchArchive } from '../system/archive/fetch';
import { isNotFound } from '../system/http/failures';
import type { SourceDriver } from './driver';
import { registryEntry, registryOf } from './registry';

export const haxelib: SourceDriver<HaxelibSource> = {
  async pin(context, source, signal) {
    const registry = registryOf(context, source);
    const { name, versions } = await registryEntry(context, registry, source.name, signal);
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
      if (exact.name === source.name) throw error;
      return download(exact);
    });
  },

  cacheTail(source) {
    const registry = namedRegistry(source);
    return registry ? `haxelib_${encodeURIComponent(registry)}` : 'haxelib';
  },

  fallbackName: ({ name }) => name,
};
