import { type BrowserWindow, type Rectangle, screen } from 'electron';
import { windowRecord } from '../engine/operations/context';
import type { Context } from '../engine/storage/context';

type WindowState = Partial<Rectangle> & { maximized?: boolean };

/** Where the window last was. A position on a screen that has since been unplugged is dropped. */
export function savedWindowState(context: Context): WindowState {
  const saved = (windowRecord.read(context) as WindowState | undefined) ?? {};
  const [x, y, width = 1240, height = 800] = [saved.x, saved.y, saved.width, saved.height].map((value) =>
    Number.isInteger(value) ? value : undefined,
  );
  const isVisible = screen.getAllDisplays().some(({ workArea: area }) => {
    return (
      x !== undefined &&
      y !== undefined &&
      x + width > area.x + 80 &&
      x < area.x + area.width - 80 &&
      y >= area.y - 8 &&
      y < area.y + area.height - 80
    );
  });
  return { width, height, maximized: saved.maximized === true, ...(isVisible ? { x, y } : {}) };
}

export function saveWindowState(context: Context, window: BrowserWindow): void {
  windowRecord.write(context, { ...window.getNormalBounds(), maximized: window.isMaximized() });
}
