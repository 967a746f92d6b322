import type { MenuItemConstructorOptions } from 'electron';
import type { MenuItem } from '../../shared/contract/face';

const separator = { type: 'separator' } as const;

/** The native menu, from the window's own list of commands. */
export function menuTemplate(
  items: readonly MenuItem[],
  platform: NodeJS.Platform,
  run: (id: string) => void,
): MenuItemConstructorOptions[] {
  const isMac = platform === 'darwin';
  const own = (menu: MenuItem['menu']): MenuItemConstructorOptions[] =>
    items
      .filter((item) => item.menu === menu)
      .flatMap(({ id, title, shortcut, enabled, startsGroup }, index) => [
        ...(startsGroup && index > 0 ? [separator] : []),
        // The page handles the keys itself, the same as in a browser; the menu only shows them.
        {
          id,
          label: title.replaceAll('&', '&&'),
          enabled,
          accelerator: shortcut?.replace('Mod', 'CmdOrCtrl'),
          registerAccelerator: false,
          click: () => run(id),
        },
      ]);
  const zoom = (['resetZoom', 'zoomIn', 'zoomOut', 'togglefullscreen'] as const).map((role) => ({ role }));
  return [
    ...(isMac ? [{ role: 'appMenu' as const }] : []),
    { label: 'File', submenu: [...own('File'), separator, { role: isMac ? 'close' : 'quit' }] },
    { role: 'editMenu' },
    { label: 'View', submenu: [...own('View'), separator, ...zoom] },
    { label: 'Project', submenu: own('Project') },
    { label: 'Build', submenu: own('Build') },
    ...(isMac ? [{ role: 'windowMenu' as const }] : []),
    {
      role: 'help',
      submenu: [...own('Help'), { role: 'toggleDevTools' }, ...(isMac ? [] : [{ role: 'about' as const }])],
    },
  ];
}
