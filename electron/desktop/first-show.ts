import type { BrowserWindow } from 'electron';

const paintMilliseconds = 250;

/** Shows a hidden window at its first paint. On Wayland that may never be reported, so its page's loading counts too. */
export function showOnceLoaded(window: BrowserWindow, isMaximized?: boolean): void {
  let isShown = false;
  const show = () => {
    if (isShown || window.isDestroyed()) return;
    isShown = true;
    if (isMaximized) window.maximize();
    window.show();
  };
  window.once('ready-to-show', show);
  window.webContents.once('did-finish-load', () => setTimeout(show, paintMilliseconds));
}
