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
}

export type CodeDialog = 'files' | 'symbols' | 'classPaths';

export const useCode = create<{ benches: Record<string, Workbench>; dialog?: CodeDialog }>(() => ({ benches: {} }));

const emptyBench: Workbench = { files: [] };
const benchOf = (project: string) => useCode.getState().benches[project] ?? emptyBench;

export const useBench = (project: string): Workbench => useCode(({ benches }) => benches[project] ?? emptyBench);
export const viewedFile = (project: string): string | undefined => benchOf(project).active;
export const openFileOf = (project: string, file: string | undefined): OpenFile | undefined =>
  benchOf(project).files.find((open) => open.file === file);
export const isUnsaved = ({ text, savedText }: OpenFile): boolean => text !== savedText;
export const showCodeDialog = (dialog: CodeDialog | undefined): void => useCode.setState({ dialog });
export const baseName = (file: string): string => file.split(/[\\/]/).at(-1) ?? file;

export function changeBench(project: string, change: (bench: Workbench) => Partial<Workbench>): void {
  const bench = benchOf(project);
  useCode.setState(({ benches }) => ({ benches: { ...benches, [project]: { ...bench, ...change(bench) } } }));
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
  changeBench(project, ({ files, active }) => {
    const kept = files.filter((open) => open.file !== file);
    const neighbour = kept[files.findIndex((open) => open.file === file)] ?? kept.at(-1);
    return { files: kept, active: active === file ? neighbour?.file : active };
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

export async function saveAll(project: string): Promise<void> {
  for (const { file, conflict } of benchOf(project).files) if (!conflict) await attempt(saveFile(project, file));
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
