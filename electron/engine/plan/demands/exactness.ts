import { summarize, versionLabel } from '../../../../shared/pins/changes';
import { originOf } from '../../../../shared/pins/origin';
import { downloadOf, isLinked, type Pin } from '../../../../shared/pins/pin';
import { isCommit } from '../../../../shared/pins/source';
import type { Demand } from '.';

/** How closely a demand says what it wants, loosest first. A shipped pin is what its library was tried with, no more. */
const scale = ['unfetchable', 'any', 'repository', 'branch', 'shipped', 'release', 'commit'] as const;

export type Exactness = (typeof scale)[number];

const isCommitId = (ref: string) => /^[0-9a-f]{7,40}$/i.test(ref);
const isVersionTag = (ref: string) => /^v?\d+\.\d+\.\d+/.test(ref);

export function exactnessOf({ source, shipped, unfetchable }: Demand): Exactness {
  if (unfetchable) return 'unfetchable';
  if (shipped) return 'shipped';
  if (source.kind === 'haxelib') return source.version === undefined ? 'any' : 'release';
  const ref = originOf(source).commit;
  if (ref === undefined) return source.kind === 'url' ? 'release' : 'repository';
  return isCommitId(ref) ? 'commit' : isVersionTag(ref) ? 'release' : 'branch';
}

const rankOf = (demand: Demand) => scale.indexOf(exactnessOf(demand));

/** Of equally exact demands the first wins, which is the one nearest to the project. */
export const mostExact = (demands: readonly Demand[]): Demand | undefined =>
  [...demands].sort((a, b) => rankOf(b) - rankOf(a))[0];

/** Whether `other` asks for what `loose` does, only more exactly. */
export function narrows(other: Demand, loose: Demand): boolean {
  if (other.shipped || rankOf(other) <= rankOf(loose)) return false;
  const exactness = exactnessOf(loose);
  if (exactness === 'any') return true;
  return exactness === 'repository' && originOf(other.source).id === originOf(loose.source).id;
}

/** The version or commit that a demand insists on; nothing if any will do. */
export function wantedLabel({ source }: Demand): string | undefined {
  if (source.kind === 'haxelib') return source.version;
  const { label, commit } = originOf(source);
  return commit ? `${label}#${isCommit(commit) ? commit.slice(0, 7) : commit}` : label;
}

/** Whether a pin gives what a demand insists on. A branch is met by any commit of its repository. */
export function satisfies(pin: Pin | undefined, demand: Demand): boolean {
  const { source } = demand;
  const exactness = exactnessOf(demand);
  if (exactness === 'any' || exactness === 'unfetchable') return true;
  if (!pin) return false;
  // A folder stands in for the library, as haxelib's development folder does. Only its own version can speak against it.
  if (isLinked(pin) && (demand.shipped || source.kind !== 'haxelib' || !pin.version)) return true;
  const pinned = downloadOf(pin)?.source;
  if (source.kind === 'haxelib')
    return source.version === pin.version || (pinned?.kind === 'haxelib' && source.version === pinned.version);
  if (!pinned) return false;
  const [has, wants] = [originOf(pinned), originOf(source)];
  const ref = wants.commit ?? '';
  if (has.id !== wants.id) return false;
  if (isCommitId(ref)) return has.commit?.toLowerCase().startsWith(ref.toLowerCase()) === true;
  return !isVersionTag(ref) || ref.replace(/^v/, '') === pin.version;
}

export const labelOf = (pin: Pin | undefined): string => (pin ? versionLabel(summarize(pin)) : 'a broken pin');
