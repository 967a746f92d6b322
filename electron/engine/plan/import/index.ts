import { join } from 'node:path';
import { errorCode, toFailure } from '../../../../shared/errors';
import { nameKey } from '../../../../shared/pins/pin';
import { readingOf } from '../../graph/pins/reading';
import { haxercName, haxercWithVersion } from '../../project/haxerc';
import { maskName } from '../../project/mask';
import type { Context } from '../../storage/context';
import { isFile } from '../../system/paths';
import { fromRoot } from '../../system/shown-path';
import { versionOnPath } from '../../toolchain/catalog';
import { chooseVersion } from '../../toolchain/choose-version';
import type { Draft } from '../draft';
import type { ResolveOptions } from '../resolver';
import { isAsked } from './asks';
import { currentAsks, driftOf, movedMask, noticeOf } from './drift';
import { Import } from './pinning';
import { planPrivacy } from './private';
import { type ImportRecord, importRecordFile, readImportRecord, stampOf } from './record';
import { type Survey, surveyProject } from './survey';
import { presumedRecord, Sync } from './sync';

interface ImportOptions extends ResolveOptions {
  isPrivate?: boolean;
  isSync?: boolean;
}

/** mask's version, else the one that the project has been built with, else the newest. */
async function pinHaxe(context: Context, draft: Draft, masked: string | undefined, signal: AbortSignal) {
  const { folder } = draft.scope;
  const hasHaxerc = isFile(join(folder, haxercName));
  if (hasHaxerc && !masked) return undefined;
  const wanted = masked ?? (await versionOnPath(context));
  const pinned = await chooseVersion(context, folder, wanted ?? 'stable', signal).catch((error) => {
    if (!wanted || !['unknown-version', 'no-build'].includes(errorCode(error) ?? '')) return wanted ?? 'stable';
    draft.notes.skipped.push({ name: masked ? maskName : `Haxe ${wanted}`, reason: toFailure(error).message });
    return hasHaxerc ? draft.scope.version : 'stable';
  });
  draft.setFile(haxercName, haxercWithVersion(folder, pinned));
  return masked === undefined ? undefined : { wanted: masked, pinned };
}

async function followMask(context: Context, draft: Draft, record: ImportRecord, signal: AbortSignal) {
  const wanted = movedMask(draft.scope, record);
  if (!wanted || !record.mask) return undefined;
  if (draft.scope.version === record.mask.pinned) return pinHaxe(context, draft, wanted, signal);
  const reason = `${maskName} now says ${wanted}, but you have chosen ${draft.scope.version} since the import.`;
  draft.notes.skipped.push({ name: 'Haxe', reason });
  return { ...record.mask, wanted };
}

/** The record after this plan. An ask that its pin has not been weighed against stays as it was, and so does the notice. */
function recordAfter(draft: Draft, { descriptions }: Survey, earlier?: ImportRecord, sync?: Sync): ImportRecord {
  const { folder } = draft.scope;
  const written = draft.writtenPins();
  const hasFailed = (key: string) =>
    sync?.due.has(key) && draft.has(key) && draft.notes.skipped.some(({ name }) => nameKey(name) === key);
  const isWeighed = (key: string) => (sync ? !hasFailed(key) : !earlier || written.has(key));
  const asks = [
    ...(earlier?.asks ?? []).filter(({ name }) => !isWeighed(nameKey(name))),
    ...currentAsks(folder, descriptions, earlier).filter(({ name }) => isWeighed(nameKey(name))),
  ];
  const kept = Object.entries(earlier?.pins ?? {}).filter(([key]) => draft.has(key) || !draft.pins.spellingOf(key));
  const pins = Object.fromEntries([...kept, ...[...written].map(([key, pin]) => [key, stampOf(pin)])]);
  const files = descriptions
    .filter(({ libraries }) => libraries.some(isAsked))
    .map(({ file }) => fromRoot(folder, file));
  return { format: 1, files, asks, pins };
}

/** Pins what hmm, haxelib, mask and the build files ask for. Existing pins stay, unless a sync finds them to be an import's. */
export async function planImport(context: Context, draft: Draft, options: ImportOptions, signal: AbortSignal) {
  const { host } = context;
  const { scope } = draft;
  const stored = readImportRecord(scope);
  const first = surveyProject(host, readingOf(scope, host.platform));
  const asks = currentAsks(scope.folder, first.descriptions, stored);
  const earlier = stored ?? (options.isSync ? presumedRecord(draft, asks) : undefined);
  const sync = earlier && options.isSync ? new Sync(draft, earlier, asks, options.replace) : undefined;
  const replace = [...(options.replace ?? []), ...(sync?.indirect() ?? [])];
  const [survey, mask] = await Promise.all([
    new Import(context, draft, { ...options, replace }, signal, sync).run(),
    stored && sync && !first.haxe && isFile(join(scope.folder, haxercName))
      ? followMask(context, draft, stored, signal)
      : pinHaxe(context, draft, first.haxe, signal),
  ]);
  sync?.finish([...asks, ...survey.descriptions.flatMap(({ libraries }) => libraries)].map(({ name }) => name));
  const record = { ...recordAfter(draft, survey, earlier, sync), mask: mask ?? stored?.mask };
  if (options.isPrivate) await planPrivacy(host, draft, record.files);

  const hasChanges = draft.changedFiles().length > 0;
  const isNews =
    sync && (!stored || mask || sync.drift.length > 0) && JSON.stringify(record) !== JSON.stringify(stored);
  if (hasChanges || isNews) draft.setPersonalFile(importRecordFile(scope), Buffer.from(JSON.stringify(record)));
  if (isNews && !hasChanges)
    draft.notes.remark = "The pins stay as they are, and only later changes to the project's files count.";
  const unsettled = stored && !sync ? driftOf(stored, asks, draft.pins) : [];
  const notice = noticeOf(
    unsettled.filter(({ name }) => !draft.changes(name)),
    undefined,
  );
  if (notice) draft.notes.warnings.push(`${notice.message} ${notice.hint}`);
}
