import { Settings } from 'lucide-react';
import { lazy } from 'react';
import type { Feature } from '../../app/feature';
import { saveSettings } from '../../app/settings';

export const feature: Feature = {
  order: 100,
  pages: [{ id: 'settings', title: 'Settings', icon: Settings, Component: lazy(() => import('./SettingsPage')) }],
  useCommands: () =>
    (['light', 'dark', 'system'] as const).map((theme) => ({
      id: `theme.${theme}`,
      title: `Use the ${theme} theme`,
      run: () => saveSettings({ theme }),
    })),
};
