import type { Command, Feature } from '../app/feature';
import { showPage, showPanel, showView } from '../app/navigation';
import { useProjectGuard } from '../state/projects';
import { useLowerPane } from './use-lower-pane';

/** Commands for reaching every view, panel and page. */
export function useFrameCommands(features: Feature[]): Command[] {
  const disabledReason = useProjectGuard();
  const { isShown, toggle } = useLowerPane();
  const views = features.flatMap((feature) => feature.views ?? []);
  const panels = features.flatMap((feature) => feature.panels ?? []);
  const pages = features.flatMap((feature) => feature.pages ?? []);
  const show =
    (kind: string, go: (id: string) => void) =>
    ({ id, title }: { id: string; title: string }, index: number): Command => ({
      id: `${kind}.${id}`,
      title: `Show ${title}`,
      menu: 'View',
      startsGroup: index === 0,
      run: () => go(id),
    });
  return [
    ...views
      .map(show('view', showView))
      .map((command, index) => ({ ...command, disabledReason, shortcut: `Mod+${index + 1}` })),
    ...panels.map(show('panel', showPanel)).map((command) => ({ ...command, disabledReason })),
    {
      id: 'panel.toggle',
      title: isShown ? 'Hide the lower pane' : 'Show the lower pane',
      menu: 'View',
      shortcut: 'Mod+J',
      disabledReason,
      run: toggle,
    },
    ...pages
      .map(show('page', showPage))
      .map((command) => (command.id === 'page.settings' ? { ...command, shortcut: 'Mod+,' } : command)),
  ];
}
