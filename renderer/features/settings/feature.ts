import { Settings } from 'lucide-react';
import type { Feature } from '../../app/feature';
import { saveSettings } from '../../app/settings';
import { onDemand } from '../../ui/on-demand';

export const feature: Feature = {
  order: 100,
  pages: [{ id: 'settings', title: 'Settings', icon: Settings, Component: onDemand(() => import('./SettingsPage')) }],
  useCommands: () =>
    (['light', 'dark', 'system'] as const).map((theme) => ({
      id: `theme.${theme}`,
      title: `Use the ${theme} theme`,
      run: () => saveSettings({ theme }),
    })),
};
