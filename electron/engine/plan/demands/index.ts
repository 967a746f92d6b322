import { join } from 'node:path';
import { HaftError } from '../../../../shared/errors';
import { librariesIn, parseHxml } from '../../../../shared/hxml';
import { downloadOf, isLinked, nameKey, type Pin } from '../../../../shared/pins/pin';
import { parseSource, type Source } from '../../../../shared/pins/source';
import { holdsSecret, maskSecrets } from '../../../../shared/secrets';
import type { Manifest } from '../../formats/manifest';
import { requireSafeName } from '../../graph/pins/pin-text';
import { haxercName } from '../../project/haxerc';
import { PinFolder } from '../../project/pins';
import { isFile } from '../../system/paths';
import type { Era } from '../past';

/** A library as a manifest or a `-lib` line names it. */
export type Dependency = Pin['dependencies'][number];

/** A library that is to be pinned. */
export interface Demand {
  /** The pin's name. If absent, the library's own. */
  name?: string;
  /** Overrides the version in the `-D` line. */
  version?: string;
  source: Source;
  /** The library's root inside its source, read as haxelib reads it. If absent, it is searched for. */
  subfolder?: string;
  /** A folder to link in place of `source`, from the project's root. */
  path?: string;
  /** The project's files decide its source. If that cannot be had, the library is left out. */
  isOwn?: boolean;
  /** Which file chose its source. */
  reason?: string;
  /** When a branch that it names was meant, if not now. */
  era?: Era;
  /** The version or address in the manifest that asks. */
  written?: string;
  /** The libraries that lead to it, outermost first. Empty when the user asked for it. */
  chain: string[];
  /** A pin that the needing library ships, to be copied as it is, with the folder that holds its siblings. */
  shipped?: { pin: Pin; folder: PinFolder };
  /** Set when the demand names nothing that can be fetched. Any pin meets it, and `source` is the registry's library. */
  unfetchable?: { written: string; error: unknown };
}

/** haxelib's word for "the checkout that is installed", which has no address. */
export const isBareCheckout = (version: string | undefined): boolean => version === 'git' || version === 'hg';

/** The source that a dependency's value in a manifest stands for. */
export function sourceOfNeed({ name, version }: Dependency): Source {
  if (isBareCheckout(version) || version?.startsWith('hg:')) {
    const what = isBareCheckout(version)
      ? `a ${version} checkout, without its address`
      : `the Mercurial repository ${maskSecrets(version?.slice('hg:'.length) ?? '')}, which a pin cannot name`;
    throw new HaftError(
      'bad-source',
      `${name} is asked for as ${what}.`,
      `Pin it first from a git repository, an archive or the registry, with \`haft add SOURCE as ${name}\`.`,
    );
  }
  if (!version?.includes(':')) return { kind: 'haxelib', name: requireSafeName(name), version };
  const onKnownHost = /^git:(https:\/\/(?:[^/@]*@)?(?:github|gitlab)\.com\/.*)$/.exec(version)?.[1];
  return parseSource(onKnownHost ?? version);
}

/** The pins that a library ships, if it is a lix project itself. */
export const shippedPins = (root: string): PinFolder | undefined =>
  isFile(join(root, haxercName)) ? new PinFolder(root) : undefined;

/** A shipped pin is of use only if it downloads something, and is not copied if that would spread a token. */
function usablePin(folder: PinFolder | undefined, name: string): Pin | undefined {
  try {
    const pin = folder?.get(name);
    return pin && downloadOf(pin)?.into && !isLinked(pin) && !holdsSecret(pin.text) ? pin : undefined;
  } catch {
    return undefined;
  }
}

export function demandFor(need: Dependency, chain: string[], folder?: PinFolder): Demand {
  const { name, version = '' } = need;
  const pin = usablePin(folder, name);
  const source = pin && downloadOf(pin)?.source;
  const asked = { name, chain, written: need.version };
  if (pin && source && folder) return { ...asked, source, shipped: { pin, folder } };
  try {
    return { ...asked, source: sourceOfNeed(need) };
  } catch (error) {
    return { ...asked, source: { kind: 'haxelib', name }, unfetchable: { written: maskSecrets(version), error } };
  }
}

export const listedDependencies = (manifest: Manifest | undefined): Dependency[] =>
  Object.entries(manifest?.dependencies ?? {}).map(([name, version]) => ({ name, version: version || undefined }));

/** The libraries that get a `-lib` line in a library's pin. Without a haxelib.json, that is every pin that it ships. */
export function ownDependencies(name: string, manifest: Manifest, shipped: PinFolder | undefined): Dependency[] {
  const all = manifest.hasHaxelibJson
    ? listedDependencies(manifest)
    : (shipped?.names() ?? []).map((other) => ({ name: other }));
  return all.filter((need) => nameKey(need.name) !== nameKey(name));
}

/** All that a library needs, with what the `-lib` lines of its extraParams.hxml bring in. */
export function needsOfLibrary(name: string, manifest: Manifest, shipped: PinFolder | undefined): Dependency[] {
  const extra = librariesIn(parseHxml(manifest.extraParams ?? '', `extraParams.hxml of ${name}`));
  return [...ownDependencies(name, manifest, shipped), ...extra.filter((need) => nameKey(need.name) !== nameKey(name))];
}
