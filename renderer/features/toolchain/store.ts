import { create } from 'zustand';
import type { HaxeCatalog } from '../../../shared/contract/toolchain';
import { chooseFolder } from '../../app/choose-folder';
import { call } from '../../app/engine';
import { attempt } from '../../app/notices';
import { pickVersion } from '../../state/haxe-choice';

interface VersionsState extends HaxeCatalog {
  isOpen: boolean;
  isRefreshing: boolean;
}

export const useVersions = create<VersionsState>(() => ({ choices: [], isOpen: false, isRefreshing: false }));

export const useIsChoosingHashLink = create(() => false);
export const setChoosingHashLink = (isOpen: boolean): void => useIsChoosingHashLink.setState(isOpen, true);

const freshMilliseconds = 10 * 60_000;
let refreshedAt = 0;

/** Shows what is known at once, and then what the servers say. */
async function loadCatalog(): Promise<void> {
  const isStale = Date.now() - refreshedAt > freshMilliseconds && !useVersions.getState().isRefreshing;
  if (isStale) useVersions.setState({ isRefreshing: true, problem: undefined });
  try {
    useVersions.setState({ choices: (await call('haxe.catalog', { refresh: false })).choices });
    if (!isStale) return;
    const catalog = await call('haxe.catalog', { refresh: true });
    if (!catalog.problem) refreshedAt = Date.now();
    useVersions.setState(catalog);
  } finally {
    if (isStale) useVersions.setState({ isRefreshing: false });
  }
}

export function setVersionsOpen(isOpen: boolean): void {
  useVersions.setState({ isOpen });
  if (isOpen) attempt(loadCatalog());
}

export async function pickFolder(project: string): Promise<void> {
  setVersionsOpen(false);
  const folder = await chooseFolder('Choose the folder that holds haxe');
  if (folder) pickVersion(project, folder);
}
