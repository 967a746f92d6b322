import { create } from 'zustand';
import type { SourceFile } from '../../shared/contract/code';
import { errorCode } from '../../shared/errors';
import { call } from '../app/engine';
import { attempt, dismissFailure } from '../app/notices';

export interface Position {
  /** Both count from 1; the column in code points. */
  line: number;
  column?: number;
}

export interface OpenFile extends SourceFile {
  /** The text at `version`. It is unknown for a draft whose file has changed since. */
  savedText?: string;
  /** What is on disk now, when that and the unsaved text have both moved on. A deleted file has no version. */
  conflict?: { text: string; version: string };
  /** Asks for the focus, and for the cursor to move if it has a line; a new object each time. */
  goTo?: Partial<Position>;
}

interface Workbench {
  files: OpenFile[];
  active?: string;
  /** Set while the user follows problems and definitions: the file that was on show before that. */
  origin?: { file?: string };
}

export type CodeDialog = 'files' | 'symbols' | 'classPaths';

/** Something waits to run on a file that has changed both here and on disk. */
export interface ConflictQuestion {
  file: string;
  answer(kept?: 'mine' | 'disk'): void;
}

export const useCode = create<{ benches: Record<string, Workbench>; dialog?: CodeDialog; question?: ConflictQuestion }>(
  () => ({ benches: {} }),
);

const emptyBench: Workbench = { files: [] };
const benchOf = (project: string) => useCode.getState().benches[project] ?? emptyBench;

export const useBench = (project: string): Workbench => useCode(({ benches }) => benches[project] ?? emptyBench);
export const viewedFile = (project: string): string | undefined => benchOf(project).active;
/** The file that the user last chose to work in, from whose folder default mode searches. */
export const chosenFile = (project: string): string | undefined =>
  (benchOf(project).origin ?? { file: viewedFile(project) }).file;
export const openFileOf = (project: string, file: string | undefined): OpenFile | undefined =>
  benchOf(project).files.find((open) => open.file === file);
export const isUnsaved = ({ text, savedText }: OpenFile): boolean => text !== savedText;
export const showCodeDialog = (dialog: CodeDialog | undefined): void => useCode.setState({ dialog });
export const baseName = (file: string): string => file.split(/[\\/]/).at(-1) ?? file;

export function changeBench(project: string, change: (bench: Workbench) => Partial<Workbench>): void {
  const bench = benchOf(project);
  const changes = change(bench);
  const origin = 'active' in changes ? undefined : bench.origin;
  useCode.setState(({ benches }) => ({ benches: { ...benches, [project]: { ...bench, origin, ...changes } } }));
}

export function changeFile(project: string, file: string, changes: Partial<OpenFile>): void {
  const settlesConflict = openFileOf(project, file)?.conflict && 'conflict' in changes && !changes.conflict;
  if (settlesConflict) dismissFailure('changed-elsewhere');
  changeBench(project, ({ files }) => ({
    files: files.map((open) => (open.file === file ? { ...open, ...changes } : open)),
  }));
}

let sequence = 0;

/** Sent on every change, since a window can close at any moment. */
function keepDraft(project: string, file: string): void {
  const open = openFileOf(project, file);
  const text = open && isUnsaved(open) ? open.text : undefined;
  sequence = Math.max(sequence + 1, Date.now());
  attempt(call('code.keepDraft', { project, file, text, version: open?.version ?? '', sequence }));
}

export function editFile(project: string, file: string, changes: Partial<OpenFile>): void {
  changeFile(project, file, changes);
  keepDraft(project, file);
}

export function closeFile(project: string, file: string): void {
  changeBench(project, ({ files, active, origin }) => {
    const kept = files.filter((open) => open.file !== file);
    const neighbour = kept[files.findIndex((open) => open.file === file)] ?? kept.at(-1);
    return {
      files: kept,
      active: active === file ? neighbour?.file : active,
      origin: origin?.file === file ? {} : origin,
    };
  });
  keepDraft(project, file);
}

let lastDiskWork: Promise<unknown> = Promise.resolve();

/** Looking at the disk during a save would mistake that save for someone else's. */
function inTurn<Value>(work: () => Promise<Value>): Promise<Value> {
  const result = lastDiskWork.then(work);
  lastDiskWork = result.catch(() => undefined);
  return result;
}

async function compareWithDisk(project: string, file: string): Promise<void> {
  const disk = await call('code.read', { project, file }).catch((error) =>
    errorCode(error) === 'no-file' ? { text: '', version: '' } : undefined,
  );
  const open = openFileOf(project, file);
  if (!open || !disk || disk.version === (open.conflict ?? open).version) return;
  const { text, version } = disk;
  if (version === open.version) changeFile(project, file, { conflict: undefined, savedText: text });
  else if (version !== '' && (!isUnsaved(open) || text === open.text))
    editFile(project, file, { text, version, savedText: text, conflict: undefined });
  else changeFile(project, file, { conflict: { text, version } });
}

/** Takes over a change made elsewhere, or notes that it clashes with unsaved text. */
export const followDisk = (project: string, file: string) => inTurn(() => compareWithDisk(project, file));

/** `overwrites` is for when the user has seen the conflict and wants their own text. */
export function saveFile(project: string, file: string, overwrites = false): Promise<void> {
  return inTurn(async () => {
    const open = openFileOf(project, file);
    if (!open || (!isUnsaved(open) && !overwrites)) return;
    const { text, version: expected } = { ...open, ...(overwrites && { version: (open.conflict ?? open).version }) };
    try {
      const version = await call('code.save', { project, file, text, version: expected });
      editFile(project, file, { version, savedText: text, conflict: undefined });
    } catch (error) {
      await compareWithDisk(project, file);
      throw error;
    }
  });
}

async function settleConflict(project: string, file: string): Promise<boolean> {
  const kept = await new Promise<'mine' | 'disk' | undefined>((answer) =>
    useCode.setState({ question: { file, answer } }),
  );
  useCode.setState({ question: undefined });
  if (kept === 'mine') await saveFile(project, file, true);
  if (kept === 'disk') takeDiskText(project, file);
  return kept !== undefined;
}

/** Drops the unsaved text of a file that has changed on disk. */
export function takeDiskText(project: string, file: string): void {
  const conflict = openFileOf(project, file)?.conflict;
  if (conflict?.version === '') closeFile(project, file);
  else if (conflict) editFile(project, file, { ...conflict, savedText: conflict.text, conflict: undefined });
}

/** Makes the disk hold what the Code view shows, asking where both have changed. It tells whether that is so now. */
export async function saveAll(project: string): Promise<boolean> {
  const save = async () => {
    for (const { file } of benchOf(project).files.filter(isUnsaved)) {
      await followDisk(project, file);
      if (!openFileOf(project, file)?.conflict) await saveFile(project, file);
      else if (!(await settleConflict(project, file))) return false;
    }
    return true;
  };
  return (await attempt(save)) ?? false;
}

const restored = new Map<string, Promise<void>>();

/** Opens the files that had unsaved text when the window last closed. */
export function restoreDrafts(project: string): Promise<void> {
  const restore = async () => {
    for (const draft of await call('code.drafts', { project })) {
      const disk = await call('code.read', { project, file: draft.file }).catch(() => ({ text: '', version: '' }));
      const state = disk.version === draft.version ? { savedText: disk.text } : { conflict: disk };
      changeBench(project, ({ files, active }) => ({
        files: [...files, { ...draft, ...state, isReadOnly: false }],
        active: active ?? draft.file,
      }));
    }
  };
  const done = restored.get(project) ?? attempt(restore);
  restored.set(project, done);
  return done;
}
