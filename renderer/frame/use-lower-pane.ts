import type { Tab } from '../app/feature';
import { useFeatures } from '../app/features-context';
import { useNavigation } from '../app/navigation';
import { useProjects } from '../state/projects';

/** The lower pane stays closed while its tab has nothing to show, unless the user has asked for it in this project. */
export function useLowerPane(): { tabs: Tab[]; active?: Tab; isShown: boolean; toggle(): void } {
  const tabs = useFeatures()
    .flatMap((feature) => feature.panels ?? [])
    .sort((a, b) => Number(a.isLast ?? false) - Number(b.isLast ?? false));
  const { panel, isPanelOpen, isPanelAskedFor } = useNavigation();
  const project = useProjects((state) => state.current) ?? '';
  // biome-ignore lint/correctness/useHookAtTopLevel: the list of tabs never changes, so neither does the order
  const empty = tabs.filter((tab) => tab.useIsEmpty?.(project));
  const active = tabs.find(({ id }) => id === panel) ?? tabs[0];
  const isShown = isPanelOpen && (isPanelAskedFor || !empty.some((tab) => tab === active));
  return {
    tabs,
    active,
    isShown,
    toggle: () => useNavigation.setState({ isPanelOpen: !isShown, isPanelAskedFor: true }),
  };
}
