import { during } from '../../../shared/errors';
import { byCodeUnit } from '../../../shared/format';
import { haxeVersionKind } from '../../../shared/haxe-version';
import { newestFirst } from '../../../shared/versions';
import type { Context } from '../storage/context';
import { defineRecord } from '../storage/records';
import { unexpectedReply } from '../system/http/client';
import { isJsonObject } from '../system/json';
import { nightlyFolder } from './platforms';

export interface Release {
  version: string;
  date: string;
}

export interface Nightly {
  hash: string;
  published: string;
  branch: string;
  url: string;
}

const releasesUrl = 'https://haxe.org/website-content/downloads/versions.json';

/** The lists last seen, for when there is no connection. */
const lists = defineRecord({
  name: 'lists',
  of: 'user',
  format: 1,
  parse: ({ items }) => (Array.isArray(items) ? { items } : undefined),
  isExpendable: true,
});

function remember<Item>(context: Context, name: string, items: Item[]): Item[] {
  lists.write(context, { items }, name);
  return items;
}

export const rememberedReleases = (context: Context): Release[] => lists.read(context, 'releases')?.items ?? [];
export const rememberedNightlies = (context: Context): Nightly[] => lists.read(context, 'nightlies')?.items ?? [];

/** Newest first. */
export async function fetchReleases(context: Context, signal?: AbortSignal): Promise<Release[]> {
  try {
    const reply = await context.http.json(releasesUrl, { signal });
    if (!isJsonObject(reply) || !Array.isArray(reply.versions))
      throw unexpectedReply(releasesUrl, 'a list of versions');
    const dates = new Map(
      reply.versions.filter(isJsonObject).map(({ version, date }) => [String(version), String(date ?? '')]),
    );
    const versions = newestFirst([...dates.keys()].filter((version) => haxeVersionKind(version) === 'release'));
    return remember(
      context,
      'releases',
      versions.map((version) => ({ version, date: dates.get(version) ?? '' })),
    );
  } catch (error) {
    throw during('Could not list the Haxe releases', error);
  }
}

const listingRow =
  /^(\d{4}-\d\d-\d\d \d\d:\d\d:\d\d) +\S+ +<a href="(haxe_[\d-]+_([\w.-]+)_([0-9a-f]+)\.(?:tar\.gz|zip))"/gm;

export function parseNightlyListing(html: string, base: string): Nightly[] {
  return [...html.matchAll(listingRow)]
    .map(([, published = '', file, branch = '', hash = '']) => ({ hash, published, branch, url: base + file }))
    .sort((a, b) => byCodeUnit(b.published, a.published));
}

/** Newest first. */
export async function fetchNightlies(context: Context, signal?: AbortSignal): Promise<Nightly[]> {
  const folder = nightlyFolder(context.host);
  if (!folder) return [];
  const url = `https://build.haxe.org/builds/haxe/${folder}/`;
  try {
    const html = await context.http.text(url, { signal });
    if (!html.includes('<pre')) throw unexpectedReply(url, 'a list of builds');
    return remember(context, 'nightlies', parseNightlyListing(html, url));
  } catch (error) {
    throw during('Could not list the nightly builds', error);
  }
}
