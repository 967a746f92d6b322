import { join } from 'node:path';
import { BrowserWindow, dialog, nativeTheme, shell } from 'electron';
import { toFailure } from '../../shared/errors';
import type { Context } from '../engine/storage/context';
import { isOwnPage, pageAddress } from './app-scheme';
import { showOnceLoaded } from './first-show';
import { savedWindowState } from './window-state';

export function reportFatal(title: string, error: unknown): void {
  const { message, hint = '' } = toFailure(error);
  console.error(`${title}: ${message}`);
  dialog.showErrorBox(title, `${message}\n\n${hint}`);
}

function lockDown(window: BrowserWindow): void {
  const { webContents } = window;
  const isAllowed = (permission: string) => permission === 'clipboard-sanitized-write';
  webContents.session.setPermissionRequestHandler((_, permission, answer) => answer(isAllowed(permission)));
  webContents.session.setPermissionCheckHandler((_, permission) => isAllowed(permission));
  webContents.on('will-navigate', (event, address) => isOwnPage(address) || event.preventDefault());
  webContents.setWindowOpenHandler(({ url }) => {
    if (/^https?:\/\//.test(url)) shell.openExternal(new URL(url).href).catch(() => undefined);
    return { action: 'deny' };
  });
}

function reportCrashes(context: Context, window: BrowserWindow): void {
  const report = async (detail: string) => {
    context.trace(detail);
    window.show();
    const question = {
      type: 'error' as const,
      message: "Haft's window stopped working.",
      detail,
      buttons: ['Reload', 'Close'],
    };
    if ((await dialog.showMessageBox(window, question)).response === 0) window.reload();
    else window.close();
  };
  const abortedLoad = -3;
  window.webContents
    .on('preload-error', (_, __, error) => report(`Its bridge did not load: ${error.message}`))
    .on(
      'did-fail-load',
      (_, code, description) => code === abortedLoad || report(`Its page did not load: ${description}`),
    )
    .on('render-process-gone', (_, { reason }) => reason === 'clean-exit' || report(`Its process ended: ${reason}`));
}

export function createWindow(context: Context): BrowserWindow {
  const { maximized, ...bounds } = savedWindowState(context);
  const { distFolder } = context.host;
  const window = new BrowserWindow({
    ...bounds,
    minWidth: 900,
    minHeight: 600,
    show: false,
    title: 'Haft',
    icon: join(distFolder, 'icon.png'),
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#17191d' : '#ffffff',
    webPreferences: {
      preload: join(distFolder, 'preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  lockDown(window);
  reportCrashes(context, window);
  showOnceLoaded(window, maximized);
  // A failure is reported through did-fail-load.
  window.loadURL(pageAddress).catch(() => undefined);
  return window;
}
