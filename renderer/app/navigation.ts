import { create } from 'zustand';
import { changeSettings, useSettings } from './settings';

const defaultLayout = {
  view: 'overview',
  panel: 'log',
  isPanelOpen: true,
  /** Until the user sizes it, it follows the window. */
  panelHeight: 0,
  sidebarWidth: 220,
};
const saveDelayMilliseconds = 300;

type Layout = typeof defaultLayout;

interface Navigation extends Layout {
  /** When one is open, it takes the project's place. */
  page?: string;
  /** The lower pane was closed for a view's sake, and not by the user. */
  isPanelAside?: boolean;
  /** It was opened on purpose, so it shows even when it is empty. */
  isPanelAskedFor?: boolean;
}

export const useNavigation = create<Navigation>(() => defaultLayout);

export const showView = (view: string): void => useNavigation.setState({ view, page: undefined });
export const showPanel = (panel: string): void =>
  useNavigation.setState({ panel, isPanelOpen: true, isPanelAskedFor: true, page: undefined });
export const showPage = (page: string | undefined): void => useNavigation.setState({ page });

/** Closes the lower pane until the function that it returns is called. */
export function setPanelAside(): (() => void) | undefined {
  if (!useNavigation.getState().isPanelOpen) return undefined;
  useNavigation.setState({ isPanelOpen: false, isPanelAside: true });
  return () => useNavigation.setState({ isPanelOpen: true, isPanelAside: false });
}

/** Brings back the last layout, and saves it from now on. */
export function keepLayout(): void {
  const saved = Object.entries(useSettings.getState().settings.layout);
  useNavigation.setState(
    Object.fromEntries(saved.filter(([name, value]) => typeof value === typeof defaultLayout[name as keyof Layout])),
  );
  let timer: ReturnType<typeof setTimeout>;
  useNavigation.subscribe(({ page: _, isPanelAskedFor: __, isPanelAside = false, ...shown }) => {
    const layout = { ...shown, isPanelOpen: shown.isPanelOpen || isPanelAside };
    clearTimeout(timer);
    // A layout that cannot be saved is not worth interrupting anyone for.
    timer = setTimeout(() => changeSettings({ layout }).catch(() => undefined), saveDelayMilliseconds);
  });
}
