import { afterEach, expect, test, vi } from 'vitest';
import { captureProcess } from './process';
import { withTimeLimit } from './time-limit';

const runNode =
  (script: string) =>
  ({ signal }: AbortController) =>
    captureProcess(process, { program: process.execPath, args: ['-e', script], cwd: '.', env: {} }, { signal });
const endless = runNode('setInterval(() => {}, 1000)');

afterEach(() => vi.useRealTimers());

test('a program that never ends is stopped, and gives nothing', async () => {
  expect(await withTimeLimit(50, endless)).toBeUndefined();
});

test('Cancel and a failure are not taken for the time running out', async () => {
  const user = new AbortController();
  const running = withTimeLimit(60_000, endless, user.signal);
  user.abort();
  await expect(running).rejects.toMatchObject({ code: 'cancelled' });
  const failing = (limit: AbortController) => Promise.reject(new Error('broken')).finally(() => limit.abort());
  await expect(withTimeLimit(60_000, failing)).rejects.toThrow('broken');
});

test('work that ends in time gives its result, and leaves no timer behind', async () => {
  vi.useFakeTimers();
  expect(await withTimeLimit(60_000, async () => 'done')).toBe('done');
  expect(vi.getTimerCount()).toBe(0);
});
