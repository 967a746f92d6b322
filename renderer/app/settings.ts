import { create } from 'zustand';
import type { About } from '../../shared/contract/settings';
import type { Settings } from '../../shared/settings';
import { call, on } from './engine';
import { attempt, notifyFailure } from './notices';

interface SettingsState {
  /** What the window shows, which may be ahead of the engine. */
  settings: Settings;
  /** What the engine has. Follow this to ask it something that depends on a setting. */
  saved: Settings;
  about: About;
}

/** Filled by `loadSettings` before anything is drawn. */
export const useSettings = create(() => ({}) as SettingsState);

const noteSaved = (settings: Settings) => useSettings.setState({ settings, saved: settings });

const prefersDark = matchMedia('(prefers-color-scheme: dark)');

function applyTheme(): void {
  const { theme } = useSettings.getState().settings;
  document.documentElement.dataset.theme = theme === 'system' ? (prefersDark.matches ? 'dark' : 'light') : theme;
}

export async function loadSettings(): Promise<void> {
  on('warning', (warning) => notifyFailure(warning, 'warning'));
  const { settings, about } = await call('settings.read', {});
  useSettings.setState({ settings, saved: settings, about });
  on('settings.changed', noteSaved);
  useSettings.subscribe(applyTheme);
  prefersDark.addEventListener('change', applyTheme);
  applyTheme();
}

export async function changeSettings(changes: Partial<Settings>): Promise<void> {
  noteSaved(await call('settings.write', { changes }));
}

/** Shows a change at once, and takes it back if it cannot be saved. */
export async function saveSettings(changes: Partial<Settings>): Promise<void> {
  const before = useSettings.getState().settings;
  useSettings.setState({ settings: { ...before, ...changes } });
  const isSaved = await attempt(changeSettings(changes).then(() => true));
  if (!isSaved) useSettings.setState({ settings: before });
}

/** A path with the home folder written as ~. */
export function shortPath(path: string): string {
  const { home, platform } = useSettings.getState().about;
  return platform !== 'win32' && path.startsWith(`${home}/`) ? `~${path.slice(home.length)}` : path;
}
