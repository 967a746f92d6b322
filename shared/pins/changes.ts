import { byCodeUnit } from '../format';
import { parseHxml } from '../hxml';
import { maskSecrets } from '../secrets';
import { compareVersions, isSemanticVersion } from '../versions';
import { type Origin, originOf } from './origin';
import { isPatched } from './patch';
import { downloadOf, isLinked, nameKey, type Pin, parsePin } from './pin';
import { formatSource } from './source';

/** A pin, safe to show. */
export interface PinSummary {
  version?: string;
  origin?: Origin;
  isLinked: boolean;
  isPatched?: boolean;
  text: string;
}

export type ChangeKind = 'added' | 'removed' | 'upgrade' | 'downgrade' | 'commit' | 'source' | 'edited';

export interface ReleaseNote {
  version: string;
  date: string;
  /** When it was published, in milliseconds. */
  time?: number;
  notes: string;
}

/** How one pin differs. A plan's preview and the diff against git are both lists of these. */
export interface PinChange {
  name: string;
  kind: ChangeKind;
  from?: PinSummary;
  to?: PinSummary;
  compareUrl?: string;
  /** In a plan: the library that brings it in. */
  neededBy?: string;
  /** In a plan that chooses versions: which file chose this one, or that it is a guess. */
  reason?: string;
  releaseNotes?: ReleaseNote[];
}

/** How two states of a project differ. */
export interface PinDiff {
  haxe: { from: string | null; to: string | null; reason?: string } | null;
  /** The other keys of .haxerc that differ, such as `resolveLibs`. */
  settings: { name: string; from: string | null; to: string | null }[];
  changes: PinChange[];
}

export const changeCount = ({ haxe, settings, changes }: PinDiff): number =>
  (haxe ? 1 : 0) + settings.length + changes.length;

export const changeWords: Record<ChangeKind, string> = {
  added: 'added',
  removed: 'removed',
  upgrade: 'upgrade',
  downgrade: 'downgrade',
  commit: 'new commit',
  source: 'new source',
  edited: 'edited',
};

export const changeSymbols: Record<ChangeKind, string> = {
  added: '+',
  removed: '−',
  upgrade: '↑',
  downgrade: '↓',
  commit: '~',
  source: '⇄',
  edited: '~',
};

export function summarize(pin: Pin): PinSummary {
  const source = downloadOf(pin)?.source;
  const linked = isLinked(pin);
  return {
    version: pin.version,
    origin: source && !linked ? originOf(source) : undefined,
    isLinked: linked,
    isPatched: isPatched(pin) || undefined,
    text: maskSecrets(pin.text),
  };
}

/** A version with what else tells it apart: `1.2.0`, `1.2.0 (3f2a1bc)` or `1.2.0 (linked)`. */
export function versionLabel({ version, origin, isLinked: linked }: Omit<PinSummary, 'text'>): string {
  const detail = linked ? 'linked' : origin?.commit?.slice(0, 7);
  return version && detail ? `${version} (${detail})` : (version ?? detail ?? 'no version');
}

export const sourceLabel = ({ origin, isLinked: linked }: Omit<PinSummary, 'text'>): string =>
  linked ? 'a local folder' : (origin?.label ?? 'no source');

/** What a pin does, without its comments, line ends and spelling of the download. */
function meaningOf(pin: Pin): string {
  const steps = pin.install.map((step) =>
    step.kind === 'shell' ? step.command : [formatSource(step.source), step.into],
  );
  const options = parseHxml(pin.text, pin.name).map(({ word, value }) => [word, value]);
  return JSON.stringify([steps, pin.postInstall, pin.run, options]).replaceAll('HAXESHIM_LIBCACHE', 'HAXE_LIBCACHE');
}

function examine(name: string, text: string): { summary: PinSummary; meaning: string } {
  try {
    const pin = parsePin(name, text);
    return { summary: summarize(pin), meaning: meaningOf(pin) };
  } catch {
    return { summary: { isLinked: false, text: maskSecrets(text) }, meaning: text.replaceAll('\r', '').trim() };
  }
}

function kindOf(from: PinSummary, to: PinSummary): ChangeKind {
  if (from.isLinked !== to.isLinked || (from.origin && to.origin && from.origin.id !== to.origin.id)) return 'source';
  const [before = '', after = ''] = [from.version, to.version];
  const order = isSemanticVersion(before) && isSemanticVersion(after) ? compareVersions(after, before) : 0;
  if (order !== 0) return order > 0 ? 'upgrade' : 'downgrade';
  return from.origin?.commit === to.origin?.commit ? 'edited' : 'commit';
}

export function compareUrlOf(from: Origin | undefined, to: Origin | undefined): string | undefined {
  if (!to?.page || from?.id !== to.id) return undefined;
  if (to.kind === 'haxelib') return `${to.page}versions/`;
  if (!from.commit || !to.commit || from.commit === to.commit) return undefined;
  const range = [from.commit, to.commit].map(encodeURIComponent).join('...');
  return `${to.page}${to.id.startsWith('github.com/') ? '' : '/-'}/compare/${range}`;
}

/** Compares two texts of a pin, either of which may be absent. Line ends and comments alone are no change. */
export function comparePin(name: string, before: string | undefined, after: string | undefined): PinChange | undefined {
  if (before === after) return undefined;
  const from = before === undefined ? undefined : examine(name, before);
  const to = after === undefined ? undefined : examine(name, after);
  if (!from || !to) return { name, kind: to ? 'added' : 'removed', from: from?.summary, to: to?.summary };
  if (from.meaning === to.meaning) return undefined;
  const compareUrl = compareUrlOf(from.summary.origin, to.summary.origin);
  return { name, kind: kindOf(from.summary, to.summary), from: from.summary, to: to.summary, compareUrl };
}

/** Compares two sets of pin texts by name. */
export function comparePins(before: ReadonlyMap<string, string>, after: ReadonlyMap<string, string>): PinChange[] {
  const byKey = (pins: ReadonlyMap<string, string>) => new Map([...pins].map(([name, text]) => [nameKey(name), text]));
  const [old, current] = [byKey(before), byKey(after)];
  const names = new Map([...before.keys(), ...after.keys()].map((name) => [nameKey(name), name]));
  return [...names]
    .sort(([a], [b]) => byCodeUnit(a, b))
    .flatMap(([key, name]) => comparePin(name, old.get(key), current.get(key)) ?? []);
}

/** `1.15.0 → 1.16.1`, or as much as is needed to see the difference. */
export function describeChange({ kind, from, to }: PinChange): string {
  if (!from || !to) return versionLabel(to ?? from ?? { isLinked: false });
  const patch = from.isPatched === to.isPatched ? '' : to.isPatched ? ', with its patch' : ', without its patch';
  if (kind === 'edited' && from.version === to.version) return versionLabel(to) + patch;
  if (kind === 'commit') return `${from.origin?.commit?.slice(0, 7)} → ${to.origin?.commit?.slice(0, 7)}`;
  if (kind === 'source')
    return `${from.version ?? '?'} from ${sourceLabel(from)} → ${to.version ?? '?'} from ${sourceLabel(to)}`;
  return `${from.version ?? '?'} → ${to.version ?? '?'}`;
}

/** Whether a change leads from one download to another, so that their files can be compared. */
export const hasTwoVersions = (change: PinChange): change is PinChange & Record<'from' | 'to', PinSummary> =>
  change.kind !== 'edited' && Boolean(change.from?.origin && change.to?.origin);
