import { useNavigation } from '../../app/navigation';
import { discardLog, logOf } from './store';
import './log.css';
import type { Command, Feature } from '../../app/feature';
import { showPanel } from '../../app/navigation';
import { useProjectGuard, useProjects } from '../../state/projects';
import { LogActions, searchFieldId } from './LogActions';
import { LogPanel } from './LogPanel';
import { copyLog, listenToLog, useIsLogEmpty } from './store';

function startSearch(): void {
  if (useNavigation.getState().panel !== 'history') showPanel('log');
  requestAnimationFrame(() => document.getElementById(searchFieldId)?.focus());
}

function useCommands(): Command[] {
  const project = useProjects((state) => state.current) ?? '';
  const whileEmpty = useIsLogEmpty(project) ? 'The log is empty' : undefined;
  const shared = { menu: 'Build', disabledReason: useProjectGuard() } as const;
  return [
    { ...shared, id: 'log.search', title: 'Search the log', shortcut: 'Mod+F', startsGroup: true, run: startSearch },
    {
      ...shared,
      disabledReason: shared.disabledReason ?? whileEmpty,
      id: 'log.copy',
      title: 'Copy the log',
      run: () => copyLog(logOf(project)),
    },
    { ...shared, id: 'log.clear', title: 'Clear the log', shortcut: 'Mod+Shift+L', run: () => discardLog(project) },
  ];
}

export const feature: Feature = {
  order: 32,
  start: listenToLog,
  panels: [{ id: 'log', title: 'Build log', Component: LogPanel, Actions: LogActions, useIsEmpty: useIsLogEmpty }],
  useCommands,
};
