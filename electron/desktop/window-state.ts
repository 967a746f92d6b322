import { type BrowserWindow, type Rectangle, screen } from 'electron';
import type { Context } from '../engine/storage/context';
import { defineRecord } from '../engine/storage/records';

type WindowState = Partial<Rectangle> & { maximized?: boolean };

const record = defineRecord<'user', WindowState>({ name: 'window', of: 'user', format: 1, isExpendable: true });

/** Where the window last was. A position on a screen that has since been unplugged is dropped. */
export function savedWindowState(context: Context): WindowState {
  const saved = record.read(context) ?? {};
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
  record.write(context, { ...window.getNormalBounds(), maximized: window.isMaximized() });
}
