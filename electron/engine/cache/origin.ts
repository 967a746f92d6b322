import { defaultRegistry, formatSource, namedRegistry, type Source } from '../../../shared/pins/source';
import { withoutCredentials } from '../sources/credentials';
import { escapeForFolder } from '../sources/driver';
import type { Layout } from '../storage/layout';
import { isFolder } from '../system/paths';
import { cacheFolder } from './cache-folder';
import { originMark } from './marks';

/*
 * A pin may name any folder for any address. An origin is a text that is equal for two addresses of the same files.
 * lix's name for a folder tells its origin. Where Haft puts other files there, it leaves a mark with theirs.
 */

const withoutSecrets = (source: Source) => withoutCredentials({ tokens: { lend: () => undefined } }, source);

/** A source as records and locks spell it. */
export const publicSource = (source: Source): string => formatSource(withoutSecrets(source));

const defaultTail = `_${encodeURIComponent(defaultRegistry)}`;

function originOfName(into: string): string | undefined {
  const parts = into.split(/[\\/]/).filter(Boolean);
  const [, , tail = ''] = parts;
  const last = parts.at(-1) ?? '';
  if (/^[0-9a-f]{40}$/i.test(last)) return last.toLowerCase();
  if (/^haxelib(_|$)/.test(tail)) return parts.join('/').replace(defaultTail, '').toLowerCase();
  return /^https?___/.test(tail) ? tail : undefined;
}

/** What an address leaves open, a version or the end of a commit's id, is taken from its folder. */
function originOfSource(named: Source, into: string): string | undefined {
  const source = withoutSecrets(named);
  if (source.kind === 'haxelib') {
    const registry = namedRegistry(source);
    const version = escapeForFolder(source.version ?? into.split('/')[1] ?? '');
    return originOfName(`${source.name}/${version}/haxelib${registry ? `_${encodeURIComponent(registry)}` : ''}`);
  }
  if (source.kind === 'url') {
    const commit = /\/archive\/([0-9a-f]{40})\.(tar\.gz|zip)$/.exec(source.url)?.[1];
    const release = /^https?:\/\/lib\.haxe\.org\/p\/([^/]+\/[^/]+)\/download\/?$/.exec(source.url)?.[1];
    return commit ?? (release ? originOfName(`${release}/haxelib`) : escapeForFolder(source.url));
  }
  const commit = /^[0-9a-f]{7,40}$/i.exec(source.ref ?? '')?.[0].toLowerCase();
  if (commit && originOfName(into)?.startsWith(commit)) return originOfName(into);
  return commit?.length === 40 ? commit : formatSource(source);
}

/** Whether lix would give this source a folder of this name. */
export const isNamedFor = (into: string, source: Source): boolean =>
  originOfSource(source, into) === originOfName(into);

/** Without a source, the folder is empty. */
export function markOrigin(layout: Layout, into: string, source?: Source): void {
  const origin = source && !isNamedFor(into, source) ? originOfSource(source, into) : undefined;
  originMark.set({ layout, folder: cacheFolder(layout, into) }, origin === undefined ? undefined : { origin });
}

/** Whether this folder is there, and is known to hold the files of another address. */
export function holdsOtherSource(layout: Layout, into: string, source: Source): boolean {
  const root = cacheFolder(layout, into);
  const held = originMark.read({ layout, folder: root })?.origin ?? originOfName(into);
  return held !== undefined && held !== originOfSource(source, into) && isFolder(root);
}
