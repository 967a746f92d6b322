import { join } from 'node:path';
import { dayMilliseconds, dayOf } from '../../../../shared/days';
import { errorCode, toFailure } from '../../../../shared/errors';
import { nameKey } from '../../../../shared/pins/pin';
import { buildFilesIn } from '../../formats/build-files';
import { compilerName } from '../../formats/clues/clue';
import { builtByOthers } from '../../formats/other-frameworks';
import { readingOf } from '../../graph/pins/reading';
import { haxercName } from '../../project/haxerc';
import { maskName } from '../../project/mask';
import { pinNameOf } from '../../project/state';
import { isFile } from '../../system/paths';
import { fromRoot } from '../../system/shown-path';
import { versionOnPath } from '../../toolchain/catalog';
import { chooseVersion } from '../../toolchain/choose-version';
import type { Demand } from '../demands';
import type { Draft } from '../draft';
import { compilerAt } from '../past';
import type { ResolveOptions } from '../resolver';
import { guessed } from '../resolver/reasons';
import { type Survey, surveyProject } from '../survey';
import { currentRequirements, driftOf, movedMask, noticeOf } from '../survey/drift';
import { type ImportRecord, importRecord, stampOfPin } from '../survey/record';
import { isRequired } from '../survey/requirements';
import type { Evidence } from './evidence';
import { choiceFor, gatherEvidence } from './evidence';
import { Import } from './pinning';
import { isPrivate, planPrivacy } from './private';
import { presumedRecord, Sync } from './sync';

interface ImportOptions extends ResolveOptions {
  isPrivate?: boolean;
  isSync?: boolean;
  /** More to pin than the project's files ask for. */
  demands?: Demand[];
}

async function likeliestHaxe(
  { context, era, job }: Draft,
  evidence: Evidence,
): Promise<{ version?: string; reason: string }> {
  const written = choiceFor(evidence, compilerName);
  if (written) return written;
  if (era) return compilerAt(context, era.time, job.signal);
  const version = await versionOnPath(context);
  return { version, reason: version ? 'the one on PATH' : `${guessed}: the newest` };
}

/** mask's version, else one that is written down, else the one that the project has been built with, else the newest. */
async function pinHaxe(draft: Draft, masked: string | undefined, evidence: Evidence) {
  const { context, scope, job } = draft;
  const hasHaxerc = draft.state.bytes(haxercName) !== undefined;
  if (hasHaxerc && !masked) return undefined;
  let { version: wanted, reason } = masked
    ? { version: masked, reason: `from ${maskName}` }
    : await likeliestHaxe(draft, evidence);
  const pinned = await chooseVersion(context, scope.folder, wanted ?? 'stable', job.signal).catch((error) => {
    if (!wanted || !['unknown-version', 'no-build'].includes(errorCode(error) ?? '')) return wanted ?? 'stable';
    draft.notes.skipped.push({ name: masked ? maskName : `Haxe ${wanted}`, reason: toFailure(error).message });
    reason = `${guessed}: the newest`;
    return hasHaxerc ? draft.scope.version : 'stable';
  });
  draft.setHaxe(pinned, undefined, reason);
  return masked === undefined ? undefined : { wanted: masked, pinned };
}

const oldAfterMilliseconds = 180 * dayMilliseconds;

/** The newest of everything seldom builds a project that was left long ago. */
function doubtOf(draft: Draft, { times: [time = Date.now()] }: Evidence): string | undefined {
  if (
    draft.era ||
    time > Date.now() - oldAfterMilliseconds ||
    !draft.reasons().some((reason) => reason.startsWith(guessed))
  )
    return undefined;
  return `The code last changed on ${dayOf(time)}, and may not build with today's versions.`;
}

async function followMask(draft: Draft, record: ImportRecord, evidence: Evidence) {
  const wanted = movedMask(draft.scope, record);
  if (!wanted || !record.mask) return undefined;
  if (draft.scope.version === record.mask.pinned) return pinHaxe(draft, wanted, evidence);
  const reason = `${maskName} now says ${wanted}, but you have chosen ${draft.scope.version} since the import.`;
  draft.notes.skipped.push({ name: 'Haxe', reason });
  return { ...record.mask, wanted };
}

/** The record after this plan. A requirement that its pin has not been weighed against stays as it was, and so does the notice. */
function recordAfter(draft: Draft, { descriptions }: Survey, earlier?: ImportRecord, sync?: Sync): ImportRecord {
  const { folder } = draft.scope;
  const pinsSet = [...draft.state.edits.keys()].flatMap((path) => draft.pin(pinNameOf(path) ?? '') ?? []);
  const written = new Map(pinsSet.map((pin) => [nameKey(pin.name), pin]));
  const hasFailed = (key: string) =>
    sync?.due.has(key) && draft.has(key) && draft.notes.skipped.some(({ name }) => nameKey(name) === key);
  const isWeighed = (key: string) => (sync ? !hasFailed(key) : !earlier || written.has(key));
  const requirements = [
    ...(earlier?.requirements ?? []).filter(({ name }) => !isWeighed(nameKey(name))),
    ...currentRequirements(folder, descriptions, earlier).filter(({ name }) => isWeighed(nameKey(name))),
  ];
  const kept = Object.entries(earlier?.pins ?? {}).filter(
    ([key]) => draft.has(key) || !draft.from.pins.spellingOf(key),
  );
  const pins = Object.fromEntries([...kept, ...[...written].map(([key, pin]) => [key, stampOfPin(pin)])]);
  const files = descriptions
    .filter(({ libraries }) => libraries.some(isRequired))
    .map(({ file }) => fromRoot(folder, file));
  return { files, requirements, pins };
}

/** Pins what hmm, haxelib, mask and the build files ask for. Existing pins stay, unless a sync finds them to be an import's. */
export async function planImport(draft: Draft, options: ImportOptions, given?: Evidence) {
  const { host } = draft.context;
  const { scope } = draft;
  const stored = importRecord.read(scope);
  const first = surveyProject(host, readingOf(scope, host.platform));
  const foreign = buildFilesIn(scope.folder, '*').length > 0 ? undefined : builtByOthers(scope.folder);
  if (foreign) throw foreign;
  const evidence = given ?? (await gatherEvidence(draft));
  const requirements = currentRequirements(scope.folder, first.descriptions, stored);
  const earlier = stored ?? (options.isSync ? presumedRecord(draft, requirements) : undefined);
  const sync = earlier && options.isSync ? new Sync(draft, earlier, requirements, options.replace) : undefined;
  const replace = [...(options.replace ?? []), ...(sync?.indirect() ?? [])];
  const [survey, mask] = await Promise.all([
    new Import(draft, { ...options, replace }, evidence, sync).run(),
    stored && sync && !first.haxe && isFile(join(scope.folder, haxercName))
      ? followMask(draft, stored, evidence)
      : pinHaxe(draft, draft.state.edits.has(haxercName) ? undefined : first.haxe, evidence),
  ]);
  sync?.finish([...requirements, ...survey.descriptions.flatMap(({ libraries }) => libraries)].map(({ name }) => name));
  const record = { ...recordAfter(draft, survey, earlier, sync), mask: mask ?? stored?.mask };
  if (options.isPrivate || (stored && (await isPrivate(draft)))) await planPrivacy(draft, record.files);

  draft.notes.doubt = doubtOf(draft, evidence);
  const hasChanges = draft.changedPaths().length > 0;
  const isNews =
    sync && (!stored || mask || sync.drift.length > 0) && JSON.stringify(record) !== JSON.stringify(stored);
  if (hasChanges || isNews) draft.setPersonalFile(importRecord.file(scope), Buffer.from(importRecord.textOf(record)));
  if (isNews && !hasChanges)
    draft.notes.remark = "The pins stay as they are, and only later changes to the project's files count.";
  const unsettled = stored && !sync ? driftOf(stored, requirements, draft.from.pins) : [];
  const notice = noticeOf(
    unsettled.filter(({ name }) => !draft.changes(name)),
    undefined,
  );
  if (notice) draft.notes.warnings.push(`${notice.message} ${notice.hint}`);
}
