import { join } from 'node:path';
import { type BrowserWindow, type Rectangle, screen } from 'electron';
import type { Context } from '../engine/storage/context';
import { writeAtomically } from '../engine/system/files';
import { readOwnRecord } from '../engine/system/json';

type WindowState = Partial<Rectangle> & { maximized?: boolean };

const stateFile = ({ layout }: Context) => join(layout.haftHome, 'window.json');

/** Where the window last was. A position on a screen that has since been unplugged is dropped. */
export function savedWindowState(context: Context): WindowState {
  const saved = readOwnRecord<WindowState>(stateFile(context)) ?? {};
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

export function saveWindowState(context: Context, window: BrowserWindow): Promise<void> {
  const state: WindowState = { ...window.getNormalBounds(), maximized: window.isMaximized() };
  return writeAtomically(stateFile(context), JSON.stringify(state), context.host.platform).catch(() => undefined);
}
