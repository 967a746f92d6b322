import { EventEmitter } from 'node:events';
import type { BrowserWindow } from 'electron';
import { expect, onTestFinished, test, vi } from 'vitest';
import { showOnceLoaded } from './first-show';

test.for([[['did-finish-load']], [['ready-to-show']], [['did-finish-load', 'ready-to-show']]])(
  'after %s, the window is shown once',
  ([events]) => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const webContents = new EventEmitter();
    const window = Object.assign(new EventEmitter(), {
      webContents,
      show: vi.fn(),
      maximize: vi.fn(),
      isDestroyed: () => false,
    });
    showOnceLoaded(window as unknown as BrowserWindow, true);
    vi.runAllTimers();
    expect(window.show).not.toHaveBeenCalled();
    for (const name of events ?? []) (name === 'ready-to-show' ? window : webContents).emit(name);
    vi.runAllTimers();
    expect([window.show.mock.calls.length, window.maximize.mock.calls.length]).toEqual([1, 1]);
  },
);
