import { create } from 'zustand';
import { changeSettings, useSettings } from './settings';

const defaultLayout = {
  view: 'overview',
  panel: 'log',
  isPanelOpen: true,
  panelHeight: 210,
  sidebarWidth: 220,
};
const saveDelayMilliseconds = 300;

type Layout = typeof defaultLayout;

/** What the window shows. A page, when one is open, takes the project's place. */
export const useNavigation = create<Layout & { page?: string }>(() => defaultLayout);

export const showView = (view: string): void => useNavigation.setState({ view, page: undefined });
export const showPanel = (panel: string): void => useNavigation.setState({ panel, isPanelOpen: true, page: undefined });
export const showPage = (page: string | undefined): void => useNavigation.setState({ page });

/** Brings back the last layout, and saves it from now on. */
export function keepLayout(): void {
  const saved = Object.entries(useSettings.getState().settings.layout);
  useNavigation.setState(
    Object.fromEntries(saved.filter(([name, value]) => typeof value === typeof defaultLayout[name as keyof Layout])),
  );
  let timer: ReturnType<typeof setTimeout>;
  useNavigation.subscribe(({ page: _, ...layout }) => {
    clearTimeout(timer);
    // A layout that cannot be saved is not worth interrupting anyone for.
    timer = setTimeout(() => changeSettings({ layout }).catch(() => undefined), saveDelayMilliseconds);
  });
}
