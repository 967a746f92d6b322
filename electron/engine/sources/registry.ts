import type { RegistryEntry } from '../../../shared/contract/libraries';
import { HaftError } from '../../../shared/errors';
import { didYouMean } from '../../../shared/nearest';
import { defaultRegistry, type HaxelibSource, namedRegistry } from '../../../shared/pins/source';
import { maskSecrets } from '../../../shared/secrets';
import { compareVersions } from '../../../shared/versions';
import type { Context } from '../storage/context';
import { unexpectedReply } from '../system/http/client';
import { isJsonObject } from '../system/json';
import { MalformedSerialization, serializeStrings, Thrown, unserialize } from './haxe-serialization';

/** The haxelib server for a source: its own, else the user's setting, else lib.haxe.org. */
export function registryOf(context: Context, source?: HaxelibSource): string {
  const registry = (source && namedRegistry(source)) || context.settings.read().registry || defaultRegistry;
  return registry.replace(/\/*$/, '/');
}

export async function callRegistry(
  context: Context,
  registry: string,
  method: string,
  argument: string,
  signal?: AbortSignal,
) {
  const url = `${registry}api/3.0/index.n`;
  const reply = await context.http.text(url, {
    body: `__x=${encodeURIComponent(serializeStrings(['api', method]) + serializeStrings([argument]))}`,
    headers: { 'x-haxe-remoting': '1', 'content-type': 'application/x-www-form-urlencoded' },
    signal,
  });
  try {
    if (reply.startsWith('hxr')) return unserialize(reply.slice(3));
  } catch (error) {
    if (!(error instanceof MalformedSerialization)) throw error;
  }
  throw unexpectedReply(url, "a haxelib server's reply");
}

const textOf = (value: unknown) => (typeof value === 'string' ? value : '');

export async function searchRegistry(
  context: Context,
  registry: string,
  words: string,
  signal?: AbortSignal,
): Promise<string[]> {
  const reply = await callRegistry(context, registry, 'search', words, signal);
  if (reply instanceof Thrown)
    throw new HaftError(
      'registry',
      `${maskSecrets(registry)} answered the search with an error: ${textOf(reply.value)}`,
      'Try again in a while.',
    );
  if (!Array.isArray(reply)) throw unexpectedReply(registry, 'a list of libraries');
  return [...new Set(reply.filter(isJsonObject).map(({ name }) => textOf(name)))];
}

/** The server only matches substrings, so a misspelt name is looked for by its two ends. */
async function suggestNames(context: Context, registry: string, name: string, signal?: AbortSignal) {
  const size = Math.min(4, Math.max(2, Math.floor(name.length / 2)));
  const searches = [name.slice(0, size), name.slice(-size)].map((part) =>
    searchRegistry(context, registry, part, signal).catch(() => []),
  );
  return didYouMean(name, (await Promise.all(searches)).flat());
}

export async function registryEntry(
  context: Context,
  registry: string,
  name: string,
  signal?: AbortSignal,
): Promise<RegistryEntry> {
  const reply = await callRegistry(context, registry, 'infos', name, signal);
  const server = maskSecrets(registry);
  if (reply instanceof Thrown) {
    if (!/no such project/i.test(textOf(reply.value))) {
      throw new HaftError(
        'registry',
        `${server} answered about ${name} with an error: ${textOf(reply.value)}`,
        'Try again in a while.',
      );
    }
    const hint =
      (await suggestNames(context, registry, name, signal)) ?? 'Check the spelling, or give its git address.';
    throw new HaftError('unknown-library', `${server} has no library named ${name}.`, hint);
  }
  if (!isJsonObject(reply) || !Array.isArray(reply.versions)) throw unexpectedReply(registry, `the details of ${name}`);
  const versions = reply.versions
    .filter(isJsonObject)
    .map((entry) => ({
      version: textOf(entry.name),
      date: textOf(entry.date).slice(0, 10),
      time: Date.parse(`${textOf(entry.date).replace(' ', 'T')}Z`) || undefined,
      notes: textOf(entry.comments),
    }))
    .sort((a, b) => compareVersions(b.version, a.version));
  const spelling = textOf(reply.name).toLowerCase() === name.toLowerCase() ? textOf(reply.name) : name;
  return {
    name: spelling,
    description: textOf(reply.desc),
    license: textOf(reply.license),
    website: textOf(reply.website),
    versions,
  };
}
