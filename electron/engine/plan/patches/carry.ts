import { clashAdvice, describePatchClash, markedClash } from '../../../../shared/changes/words';
import type { PatchClash } from '../../../../shared/contract/inside';
import { during, HaftError, orElse } from '../../../../shared/errors';
import { isPatched, patchFolderOf, withoutPatchLine, withPatchLine } from '../../../../shared/pins/patch';
import type { Pin } from '../../../../shared/pins/pin';
import type { Base } from '../../graph/pins/patches';
import {
  baseFileOf,
  baseOfPatch,
  baseOfPin,
  encodeBase,
  isSameBase,
  patchFilesOf,
  recordedBase,
} from '../../graph/pins/patches';
import { type ProjectState, pinNameOf } from '../../project/state';
import type { Draft } from '../draft';
import { isSameText, mergeText } from './merge';
import type { Original } from './original';
import { companionsOf, withOriginal } from './original';

/** What becomes of a patch in another version. */
interface Carried {
  /** By the path from the class path. `null` drops a file. */
  files: Map<string, { bytes: Buffer | null; note: string }>;
  clashes: PatchClash[];
}

const fileOf = (name: string, path: string) => `${patchFolderOf(name)}/${path}`;

function carried(state: ProjectState, name: string, older: Original, newer: Original): Carried {
  const { version } = newer.base;
  const result: Carried = { files: new Map(), clashes: [] };
  const kept: string[] = [];
  for (const path of patchFilesOf(state, name)) {
    const file = fileOf(name, path);
    const [mine = Buffer.of(), base, theirs] = [state.bytes(file), older.read(path), newer.read(path)];
    const merged = theirs && mergeText({ mine, base: base ?? Buffer.of(), theirs }, { name, version });
    if (isSameText(mine, base)) result.files.set(path, { bytes: null, note: 'is dropped, since it has no edit' });
    else if (merged && isSameText(merged.bytes, theirs))
      result.files.set(path, { bytes: null, note: `is dropped, since ${name} ${version} has taken it` });
    else {
      kept.push(path);
      const clashes = merged?.clashes ?? (base ? [{ line: 1, mine: '' }] : []);
      result.clashes.push(...clashes.map((clash) => ({ name, version, file, ...clash })));
      const note = `is merged with ${name} ${version}${clashes.length > 0 ? ', and has its clashes marked' : ''}`;
      if (merged && !isSameText(base, theirs)) result.files.set(path, { bytes: merged.bytes, note });
    }
  }
  for (const path of kept.flatMap((own) => companionsOf(newer, own)).filter((own) => !kept.includes(own))) {
    const bytes = newer.read(path) ?? null;
    if (bytes && isSameText(bytes, state.bytes(fileOf(name, path)))) result.files.delete(path);
    else result.files.set(path, { bytes, note: `is copied from ${name} ${version}, for the patch beside it` });
  }
  return result;
}

/** Merges a library's patch with the version of `pin`, in memory. */
export async function tryCarrying(draft: Draft, pin: Pin): Promise<(Carried & { base: Base }) | undefined> {
  const { name } = pin;
  const made = baseOfPatch(draft, name);
  const base = made && baseOfPin(draft.scope, pin);
  if (!made || !base || isSameBase(made, base)) return undefined;
  const merge = (older: Original) =>
    withOriginal(draft, name, base, (newer) => carried(draft.state, name, older, newer));
  const result = await withOriginal(draft, name, made, merge).catch((error) => {
    throw during(`Could not merge ${patchFolderOf(name)}, which was made from ${made.version}`, error);
  });
  return { ...result, base };
}

/** Leaves a pin with its patch's line and record for as long as the patch has a file. */
export function settlePatch(draft: Draft, name: string, base: Base | undefined): void {
  const pin = draft.pin(name);
  const hasFiles = patchFilesOf(draft.state, name).length > 0;
  const text = pin && (hasFiles ? withPatchLine(pin) : withoutPatchLine(pin));
  if (text && text !== pin.text) draft.setPin(name, text);
  const recorded = hasFiles ? recordedBase(draft.state, name) : undefined;
  if (!hasFiles) draft.setFile(baseFileOf(name), null, 'goes with the patch');
  else if (base && !(recorded && isSameBase(recorded, base)))
    draft.setFile(baseFileOf(name), encodeBase(base), `records that the patch is of ${base.version}`);
}

/** Brings a library's patch to the version that the draft pins. A clash fails, unless clashes are to be marked. */
export async function carryPatch(draft: Draft, pin: Pin): Promise<void> {
  const { name } = pin;
  const result = await tryCarrying(draft, pin);
  if (!result) return;
  const [first] = result.clashes;
  if (first && !draft.marksClashes) {
    const sides = first.theirs === undefined ? '' : markedClash(first);
    throw new HaftError(
      'patch-clash',
      `${describePatchClash(first)} Nothing was changed.`,
      `${clashAdvice(name)}\n${sides}`.trim(),
    );
  }
  draft.notes.warnings.push(
    ...result.clashes.map((clash) => `${describePatchClash(clash)} Mend that file before you build.`),
  );
  for (const [path, { bytes, note }] of result.files) draft.setFile(fileOf(name, path), bytes, note);
  settlePatch(draft, name, result.base);
}

/** Makes the patches follow the pins that a draft changes, and names those that no pin reads any more. */
export async function carryPatches(draft: Draft): Promise<void> {
  const changed = draft.changedPaths();
  for (const name of changed.flatMap((path) => pinNameOf(path) ?? [])) {
    // An undo brings its own files.
    if (changed.includes(baseFileOf(name))) continue;
    const [old, pin] = [orElse(() => draft.from.pins.get(name), undefined), draft.pin(name)];
    if (pin && isPatched(pin)) await carryPatch(draft, pin);
    else if (old && isPatched(old) && patchFilesOf(draft.state, name).length > 0)
      draft.notes.warnings.push(`${patchFolderOf(name)} stays in the project, but is then not built.`);
  }
}
