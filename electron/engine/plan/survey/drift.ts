import { join } from 'node:path';
import type { Failure } from '../../../../shared/errors';
import { count, listWords } from '../../../../shared/format';
import { isLinked, isRelease, nameKey, type Pin } from '../../../../shared/pins/pin';
import { describeProject } from '../../formats';
import { describeLists, listPaths } from '../../formats/clues/lists';
import type { Description } from '../../formats/description';
import { hmmName } from '../../formats/hmm';
import { matchesLimeVersion } from '../../formats/lime';
import { readingOf } from '../../graph/pins/reading';
import { maskName } from '../../project/mask';
import { PinFolder } from '../../project/pins';
import type { Scope } from '../../project/scope';
import { isFile } from '../../system/paths';
import { fromRoot } from '../../system/shown-path';
import { readText } from '../../system/text';
import { demandFor } from '../demands';
import { exactnessOf, satisfies } from '../demands/exactness';
import { type ImportRecord, importRecord, stampOfPin } from './record';
import { isSameRequirement, type Requirement, requirementLabel, requirementsOf } from './requirements';

/** A library that the project's files ask for in another way than at the import, and whose pin has not followed. */
export interface Drift {
  name: string;
  from: string;
  before?: Requirement;
  after?: Requirement;
}

const mostNamed = 4;

/** Whether a pin gives what is asked for now. One that was made for `before` has to prove it. */
export function meets(pin: Pin, { name, version, folder, subfolder }: Requirement, before?: Requirement): boolean {
  if (folder !== undefined) return !before && isLinked(pin);
  if (!version) return isRelease(pin) || !(before?.version ?? before?.folder);
  if (version.includes('*')) return matchesLimeVersion(version, pin.version ?? '');
  const demand = demandFor({ name, version }, []);
  if (!before) return satisfies(pin, demand);
  const isProvable = ['release', 'commit'].includes(exactnessOf(demand)) && subfolder === before.subfolder;
  return (
    isProvable && !isLinked(pin) && isRelease(pin) === (demand.source.kind === 'haxelib') && satisfies(pin, demand)
  );
}

/** What the files ask for now. One that is gone or unreadable has not changed its mind. */
export function currentRequirements(
  project: string,
  descriptions: readonly Description[],
  record?: ImportRecord,
): Requirement[] {
  const unread = new Set(descriptions.flatMap(({ files, problems }) => (problems.length > 0 ? files : [])));
  const requirements = new Map(
    requirementsOf(project, descriptions).map((requirement) => [nameKey(requirement.name), requirement]),
  );
  for (const requirement of record?.requirements ?? []) {
    const file = join(project, requirement.from);
    const now = requirements.get(nameKey(requirement.name));
    const isSilent = !isFile(file) || unread.has(file);
    if (isSilent && !(now?.version ?? now?.folder)) requirements.set(nameKey(requirement.name), requirement);
  }
  return [...requirements.values()];
}

export function driftOf(record: ImportRecord, requirements: readonly Requirement[], folder: PinFolder): Drift[] {
  const pins = new Map(folder.all().map(({ name, pin }) => [nameKey(name), pin]));
  const earlier = new Map(record.requirements.map((requirement) => [nameKey(requirement.name), requirement]));
  const changed = requirements.flatMap((after): Drift | [] => {
    const before = earlier.get(nameKey(after.name));
    const pin = pins.get(nameKey(after.name));
    if ((before && isSameRequirement(before, after)) || (pin && meets(pin, after, before))) return [];
    return { name: after.name, from: after.from, before, after };
  });
  const asked = new Set(requirements.map(({ name }) => nameKey(name)));
  const dropped = [...earlier].flatMap(([key, before]): Drift | [] => {
    const pin = pins.get(key);
    const isLeftOver = !asked.has(key) && pin && record.pins[key] === stampOfPin(pin);
    return isLeftOver ? { name: before.name, from: before.from, before } : [];
  });
  return [...changed, ...dropped];
}

/** The version that .mask has moved to since the import. */
export function movedMask({ folder, version }: Scope, { mask }: ImportRecord): string | undefined {
  const wanted = mask && readText(join(folder, maskName))?.trim();
  return wanted && wanted !== mask.wanted && wanted !== version ? wanted : undefined;
}

function describeDrift({ name, before, after }: Drift): string {
  if (!after) return `${name} is dropped`;
  return before ? `${name} is now ${requirementLabel(after)}` : `${name} is new`;
}

/** Says so when the files that an import came from no longer agree with the pins. It reads only those files. */
export function driftNotice(scope: Scope, platform: NodeJS.Platform): Failure | undefined {
  const record = importRecord.read(scope);
  if (!record) return undefined;
  const { folder } = scope;
  const files = [...new Set([hmmName, ...record.files])].filter(
    (path) => !listPaths.includes(path) && isFile(join(folder, path)),
  );
  const reading = readingOf(scope, platform);
  const lists = describeLists(reading).filter(({ file }) => record.files.includes(fromRoot(folder, file)));
  const described = describeProject(reading, files);
  const descriptions = [
    ...described.filter(({ kind }) => kind === 'hmm'),
    ...lists,
    ...described.filter(({ kind }) => kind !== 'hmm'),
  ];
  const unread = descriptions.find(({ kind }) => kind === 'hmm')?.problems[0]?.failure;
  if (unread) return { ...unread, message: `The pins cannot follow ${hmmName}: ${unread.message}` };
  const drift = driftOf(record, currentRequirements(folder, descriptions, record), new PinFolder(folder));
  return noticeOf(drift, movedMask(scope, record));
}

export function noticeOf(drift: readonly Drift[], haxe: string | undefined): Failure | undefined {
  const parts = [...(haxe ? [`Haxe is now ${haxe}`] : []), ...drift.map(describeDrift)];
  if (parts.length === 0) return undefined;
  const sources = [...new Set([...(haxe ? [maskName] : []), ...drift.map(({ from }) => from)])];
  const named =
    parts.length > mostNamed
      ? [...parts.slice(0, mostNamed - 1), count(parts.length - mostNamed + 1, 'more change')]
      : parts;
  return {
    code: 'import-outdated',
    message: `${listWords(sources)} ${sources.length > 1 ? 'have' : 'has'} changed since the import: ${listWords(named)}.`,
    hint: 'Builds use the old pins until you run `haft import --sync`.',
  };
}
