import { create } from 'zustand';
import type { ProjectSummary } from '../../../shared/contract/home';
import { type Failure, toFailure } from '../../../shared/errors';
import { count } from '../../../shared/format';
import { chooseFolder } from '../../app/choose-folder';
import { call } from '../../app/engine';
import { showPage } from '../../app/navigation';
import { attempt, notify } from '../../app/notices';
import { shortPath, useSettings } from '../../app/settings';
import { useProjects } from '../../state/projects';

interface HomeState {
  dialog?: 'new' | 'clone';
  isPickerOpen: boolean;
  /** The last list stays, so that the view is there at once while a new one is made. */
  known?: ProjectSummary[];
  failure?: Failure;
}

export const homePage = 'home';

export const useHome = create<HomeState>(() => ({ isPickerOpen: false }));

export const startNewProject = (): void => useHome.setState({ dialog: 'new' });
export const startClone = (): void => useHome.setState({ dialog: 'clone' });
export const closeDialog = (): void => useHome.setState({ dialog: undefined });

let listings = 0;

/** A project that has not changed keeps its object, and so its row is not drawn again. */
export async function listKnownProjects(): Promise<void> {
  const listing = ++listings;
  try {
    const fresh = await call('home.list', {});
    const before = new Map(useHome.getState().known?.map((project) => [JSON.stringify(project), project]));
    const known = fresh.map((project) => before.get(JSON.stringify(project)) ?? project);
    if (listing === listings) useHome.setState({ known, failure: undefined });
  } catch (error) {
    useHome.setState({ failure: toFailure(error) });
  }
}

/** Where a new project is likely to go: beside the last one. */
export function usualLocation(): string {
  const { settings, about } = useSettings.getState();
  return (
    (useProjects.getState().projects.some(({ path }) => path === settings.lastProject) &&
      settings.lastProject.replace(/[\\/][^\\/]+$/, '')) ||
    about.home
  );
}

export async function scanWithDialog(): Promise<void> {
  const folder = await chooseFolder('Choose a folder to scan');
  if (!folder) return;
  showPage(homePage);
  const result = await attempt(call('home.scan', { folder }));
  if (!result) return;
  await listKnownProjects();
  const { found, added } = result;
  notify(
    found.length > 0
      ? { tone: 'success', message: `Found ${count(found.length, 'project')}, ${added.length} of them new.` }
      : {
          tone: 'warning',
          message: `There is no Haxe project under ${shortPath(folder)}.`,
          hint: 'Scan a folder further up.',
        },
  );
}
