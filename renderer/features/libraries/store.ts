import { create } from 'zustand';
import type { ChangeRequest, Outdated } from '../../../shared/contract/libraries';
import { count } from '../../../shared/format';
import type { LibraryNode } from '../../../shared/graph/model';
import { chooseFolder } from '../../app/choose-folder';
import { call } from '../../app/engine';
import { showView } from '../../app/navigation';
import { attempt, notify } from '../../app/notices';
import { choicesSettled } from '../../state/build-plan';
import { chosenFile, saveAll } from '../../state/open-files';

/** What the user has entered in the Add dialog, to which Back returns. */
export interface AddForm {
  typed: string;
  highlighted: string;
  picked?: { name: string; version: string };
  buildFile?: string;
  addsLine: boolean;
  declares?: boolean;
  withDependencies: boolean;
}

export type OpenDialog = { project: string } & (
  | { kind: 'add'; form?: AddForm }
  | { kind: 'version'; name: string; isRepository: boolean; pinned?: string }
  | { kind: 'hold'; name: string; range: string }
  | { kind: 'plan'; request: ChangeRequest; back?: OpenDialog; onApplied?(): unknown }
);

interface LibrariesState {
  dialog?: OpenDialog;
  /** The last check for updates, by project. */
  outdated: Record<string, Outdated[]>;
  checking?: string;
  /** The library whose details are open. */
  shown?: LibraryNode;
}

export const useLibraries = create<LibrariesState>(() => ({ outdated: {} }));

export const openDialog = (dialog: OpenDialog | undefined): void => useLibraries.setState({ dialog });

/** Shows what a change would do. Nothing is written until the user applies it. */
export const preview = (project: string, request: ChangeRequest, back?: OpenDialog): void =>
  openDialog({ kind: 'plan', project, request, back });

/** Previews the updates with which the project still builds. */
export async function tryUpdates(project: string): Promise<void> {
  const [isSaved] = await Promise.all([saveAll(project), choicesSettled()]);
  if (isSaved) preview(project, { kind: 'update', names: [], trial: { viewing: chosenFile(project) } });
}

/** Searches for versions with which the project builds, and previews them. */
export async function revive(project: string): Promise<void> {
  const [isSaved] = await Promise.all([saveAll(project), choicesSettled()]);
  if (isSaved) preview(project, { kind: 'revive', viewing: chosenFile(project) });
}

export async function linkFolder(project: string, name?: string): Promise<void> {
  const path = await chooseFolder(name ? `Choose your copy of ${name}` : "Choose the library's folder");
  if (path) preview(project, { kind: 'link', name, path });
}

export async function undoChange(project: string, change: number | undefined): Promise<void> {
  const { id } = await call('plan.make', { project, request: { kind: 'undo', id: change } });
  await call('plan.apply', { project, id, runHooks: false });
  notify({ tone: 'success', message: 'The change is undone.' });
}

export async function checkForUpdates(project: string): Promise<void> {
  showView('libraries');
  useLibraries.setState({ checking: project });
  const results = await attempt(call('libraries.outdated', { project }));
  useLibraries.setState(({ outdated }) => ({
    checking: undefined,
    outdated: { ...outdated, [project]: results ?? [] },
  }));
  const [failed, ...alsoFailed] = results?.filter(({ problem }) => problem) ?? [];
  const others = alsoFailed.length > 0 ? ` and ${count(alsoFailed.length, 'other')}` : '';
  if (failed)
    notify({
      tone: 'warning',
      message: `Could not check ${failed.name}${others}: ${failed.problem?.message}`,
      hint: failed.problem?.hint,
    });
  else if (results?.every(({ newest }) => !newest))
    notify({ tone: 'success', message: 'Every library is up to date.' });
}
