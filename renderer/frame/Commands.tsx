import { useEffect, useEffectEvent } from 'react';
import { create } from 'zustand';
import { call, on } from '../app/engine';
import type { Command, Feature } from '../app/feature';
import { attempt } from '../app/notices';
import { matchesShortcut } from '../app/shortcuts';
import { isDesktop } from '../app/transport';
import { overlayOnDemand } from '../ui/on-demand';
import { useFrameCommands } from './use-frame-commands';

const Palette = overlayOnDemand(() => import('./Palette'));

const useIsPaletteOpen = create(() => false);
const setOpen = (isOpen: boolean) => useIsPaletteOpen.setState(isOpen, true);

export const openPalette = (): void => setOpen(true);

function run(command: Command | undefined): void {
  if (command && !command.disabledReason) attempt(command.run);
}

function useShortcutsAndMenu(commands: Command[]): void {
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    const command = commands.find(({ shortcut }) => shortcut && matchesShortcut(event, shortcut));
    if (!command || event.defaultPrevented) return;
    event.preventDefault();
    if (!document.querySelector('.dialog')) run(command);
  });
  const onMenu = useEffectEvent((id: string) => run(commands.find((command) => command.id === id)));
  useEffect(() => {
    window.addEventListener('keydown', onKeyDown);
    const stop = on('desktop.command', ({ id }) => onMenu(id));
    return () => {
      window.removeEventListener('keydown', onKeyDown);
      stop();
    };
  }, []);

  const menuText = JSON.stringify(
    commands.flatMap(({ id, title, menu, shortcut, disabledReason, startsGroup = false }) =>
      menu ? { id, title, menu, shortcut, startsGroup, enabled: !disabledReason } : [],
    ),
  );
  useEffect(() => {
    if (isDesktop) attempt(call('desktop.setMenu', { items: JSON.parse(menuText) }));
  }, [menuText]);
}

/** Gathers every feature's commands, and offers them by shortcut, in the native menu and in the palette. */
export function Commands({ features }: { features: Feature[] }) {
  const isOpen = useIsPaletteOpen();
  const palette: Command = {
    id: 'palette',
    title: 'Command palette…',
    menu: 'View',
    shortcut: 'Mod+K',
    run: () => setOpen(true),
  };
  // biome-ignore lint/correctness/useHookAtTopLevel: the list of features never changes, so neither does the order
  const commands = [...features.flatMap((feature) => feature.useCommands?.() ?? []), ...useFrameCommands(features)];
  useShortcutsAndMenu([palette, ...commands]);
  return isOpen && <Palette commands={commands} onRun={run} onClose={() => setOpen(false)} />;
}
