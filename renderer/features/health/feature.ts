import { Stethoscope } from 'lucide-react';
import type { Command, Feature } from '../../app/feature';
import { showPage } from '../../app/navigation';
import { onDemand } from '../../ui/on-demand';
import { changeShims, checkAgain } from './store';

const onPage = (run: () => unknown) => () => {
  showPage('health');
  return run();
};

const commands: Command[] = [
  { id: 'health.check', title: 'Check health', menu: 'Help', run: onPage(checkAgain) },
  { id: 'shims.install', title: 'Install the shims', run: onPage(() => changeShims('install')) },
  { id: 'shims.uninstall', title: 'Remove the shims', run: onPage(() => changeShims('uninstall')) },
];

export const feature: Feature = {
  order: 56,
  pages: [{ id: 'health', title: 'Health', icon: Stethoscope, Component: onDemand(() => import('./HealthPage')) }],
  useCommands: () => commands,
};
