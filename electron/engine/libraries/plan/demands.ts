import { join } from 'node:path';
import { originOf } from '../../../../shared/pins/origin';
import { downloadOf, isLinked, nameKey, type Pin } from '../../../../shared/pins/pin';
import { isCommit, parseSource, type Source } from '../../../../shared/pins/source';
import { holdsSecret } from '../../../../shared/secrets';
import { haxercName } from '../../project/haxerc';
import { PinFolder } from '../../project/pins';
import { isFile } from '../../system/paths';
import { manifestNeeds, type Need } from '../graph/needs';
import type { Manifest } from '../manifest';
import { requireSafeName } from '../pin-text';

/** A library that is to be pinned. */
export interface Demand {
  /** The pin's name. If absent, the library's own. */
  name?: string;
  /** Overrides the version in the `-D` line. */
  version?: string;
  source: Source;
  /** The libraries that lead to it, outermost first. Empty when the user asked for it. */
  chain: string[];
  /** A pin that the needing library ships, to be copied as it is, with the folder that holds its siblings. */
  shipped?: { pin: Pin; folder: PinFolder };
}

/** The source that a dependency's value in a manifest stands for. */
export function sourceOfNeed({ name, version }: Need): Source {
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

export function demandFor(need: Need, chain: string[], folder?: PinFolder): Demand {
  const pin = usablePin(folder, need.name);
  const source = pin && downloadOf(pin)?.source;
  return pin && source && folder
    ? { name: need.name, source, chain, shipped: { pin, folder } }
    : { name: need.name, source: sourceOfNeed(need), chain };
}

/** Without a haxelib.json, every shipped pin counts as a dependency. */
export function needsOfLibrary(name: string, manifest: Manifest, shipped: PinFolder | undefined): Need[] {
  if (manifest.hasHaxelibJson) return manifestNeeds(manifest.dependencies);
  return (shipped?.names() ?? []).filter((other) => nameKey(other) !== nameKey(name)).map((other) => ({ name: other }));
}

/** The version or commit that a demand insists on; nothing if any will do. */
export function wantedLabel({ source }: Demand): string | undefined {
  if (source.kind === 'haxelib') return source.version;
  const { label, commit } = originOf(source);
  return commit ? `${label}#${isCommit(commit) ? commit.slice(0, 7) : commit}` : label;
}

/** Whether a pin gives what a demand insists on. A branch is met by any commit of its repository. */
export function satisfies(pin: Pin | undefined, { source }: Demand): boolean {
  if (source.kind === 'haxelib') return source.version === undefined || source.version === pin?.version;
  const pinned = pin && downloadOf(pin)?.source;
  if (!pinned) return false;
  const [has, wants] = [originOf(pinned), originOf(source)];
  const ref = wants.commit ?? '';
  const isMetByVersion = /^v?\d+\.\d+\.\d+/.test(ref) ? ref.replace(/^v/, '') === pin.version : true;
  return has.id === wants.id && (/^[0-9a-f]{7,40}$/.test(ref) ? has.commit?.startsWith(ref) === true : isMetByVersion);
}
