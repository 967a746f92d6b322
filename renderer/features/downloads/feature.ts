import './downloads.css';
import { isActive } from '../../../shared/contract/tasks';
import type { Command, Feature } from '../../app/feature';
import { useProjectGuard, useProjects } from '../../state/projects';
import { overlayOnDemand } from '../../ui/on-demand';
import { DownloadCell } from './DownloadCell';
import { DownloadsActions, DownloadsBadge, DownloadsPanel } from './DownloadsPanel';
import { cancelAll, canRetry, downloadAll, loadDownloads, retryAll, useDownloads, useListedTasks } from './store';

function useCommands(): Command[] {
  const project = useProjects((state) => state.current) ?? '';
  const isDownloading = useDownloads(({ tasks }) => tasks.some(isActive));
  const hasFailed = useDownloads(({ tasks }) => tasks.some(canRetry));
  return [
    {
      id: 'download.all',
      title: 'Download all',
      menu: 'Project',
      shortcut: 'Mod+D',
      disabledReason: useProjectGuard({ needsHaxe: true }),
      run: () => downloadAll(project),
    },
    {
      id: 'download.cancel',
      title: 'Cancel all downloads',
      menu: 'Project',
      disabledReason: isDownloading ? undefined : 'Nothing is downloading',
      run: cancelAll,
    },
    {
      id: 'download.retry',
      title: 'Retry failed downloads',
      disabledReason: hasFailed ? undefined : 'None has failed',
      run: retryAll,
    },
  ];
}

export const feature: Feature = {
  order: 20,
  start: loadDownloads,
  Toolbar: DownloadCell,
  Overlay: overlayOnDemand(() => import('./HookDialog')),
  useCommands,
  panels: [
    {
      id: 'downloads',
      title: 'Downloads',
      isLast: true,
      Component: DownloadsPanel,
      Actions: DownloadsActions,
      Badge: DownloadsBadge,
      useIsEmpty: (project) => useListedTasks(project).length === 0,
    },
  ],
};
