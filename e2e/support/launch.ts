import { once } from 'node:events';
import { _electron, chromium, type ElectronApplication, type Page } from '@playwright/test';
import { systemChromium } from '../setup/browser';
import { checkout, testElectron } from './places';
import type { Sandbox } from './sandbox';

export type Face = 'electron' | 'browser';

export interface HaftWindow {
  page: Page;
  /** Absent in browser mode. */
  electron?: ElectronApplication;
  /** Uncaught errors and policy violations in the page. */
  errors: string[];
  /** Runs `open`, and answers the folder dialog that it raises. */
  chooseFolder(folder: string, open: () => Promise<unknown>): Promise<void>;
  resize(width: number, height: number): Promise<void>;
  close(): Promise<void>;
}

export interface LaunchOptions {
  face: Face;
  folder?: string;
  /** A packaged app, instead of this checkout. */
  executable?: string;
}

export const sandboxFlags = process.getuid?.() === 0 ? ['--no-sandbox'] : [];

/** Runs a function's source in the main process, with the `electron` module. Playwright's own is unusable on Electron 25. */
export function inMain<Result, Argument>(
  app: ElectronApplication,
  work: (electron: typeof import('electron'), argument: Argument) => Result,
  argument?: Argument,
): Promise<Awaited<Result>> {
  const electron = "(process.mainModule ?? process.getBuiltinModule('module')).require('electron')";
  return app.evaluate(`((__name) => (${work})(${electron}, ${JSON.stringify(argument)}))((value) => value)`);
}

function gatherErrors(page: Page): string[] {
  const errors: string[] = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.text().includes('Content Security Policy') && errors.push(message.text()));
  return errors;
}

async function launchElectron(sandbox: Sandbox, { folder, executable }: LaunchOptions): Promise<HaftWindow> {
  const args = [...sandboxFlags, ...(executable ? [] : [checkout]), ...(folder ? [folder] : [])];
  const electron = await _electron.launch({
    executablePath: executable ?? testElectron,
    args,
    env: { ...sandbox.env, TERM: sandbox.env.HAFT_TEST_TERM ?? 'xterm' },
  });
  const child = electron.process();
  const page = await electron.firstWindow();
  return {
    page,
    electron,
    errors: gatherErrors(page),
    async chooseFolder(path, open) {
      // The system's dialog cannot be driven, so only its answer is supplied.
      await inMain(
        electron,
        ({ dialog }, chosen) =>
          void Object.assign(dialog, { showOpenDialog: async () => ({ canceled: false, filePaths: [chosen] }) }),
        path,
      );
      await open();
    },
    async resize(width, height) {
      await inMain(
        electron,
        ({ BrowserWindow }, size) => BrowserWindow.getAllWindows()[0]?.setSize(size.width, size.height),
        { width, height },
      );
      await page.waitForFunction((wanted) => Math.abs(innerWidth - wanted) < 20, width);
    },
    async close() {
      if (child.exitCode !== null || child.signalCode !== null) return;
      // Playwright's own close cannot reach `app` on Electron 25.
      const exited = once(child, 'exit');
      await inMain(electron, ({ app }) => void setImmediate(() => app.quit())).catch(() => undefined);
      const force = setTimeout(() => child.kill('SIGKILL'), 15_000);
      await exited.finally(() => clearTimeout(force));
      if (child.killed) throw new Error('The app did not quit when it was asked to.');
      if (child.signalCode) throw new Error(`The app crashed with ${child.signalCode} as it quit.`);
    },
  };
}

/** Starts browser mode and gives its address. */
export function serveBrowserMode(sandbox: Sandbox, folder?: string) {
  const server = sandbox.startHaft(sandbox.home, ['open', '--browser', ...(folder ? [folder] : [])]);
  const url = new Promise<string>((resolve, reject) => {
    server.child.stdout?.on('data', () => server.output.stdout.includes('\n') && resolve(server.output.stdout.trim()));
    server.finished.then(({ stderr }) => reject(new Error(stderr)));
  });
  return url.then((address) => ({ ...server, url: address }));
}

async function launchBrowser(sandbox: Sandbox, { folder }: LaunchOptions): Promise<HaftWindow> {
  const server = await serveBrowserMode(sandbox, folder);
  const browser = await chromium.launch({
    executablePath: systemChromium(),
    args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
  const context = await browser.newContext({
    viewport: { width: 1240, height: 800 },
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  const page = await context.newPage();
  const errors = gatherErrors(page);
  await page.goto(server.url);
  return {
    page,
    errors,
    async chooseFolder(path, open) {
      await open();
      await page.getByRole('textbox', { name: 'Folder' }).fill(path);
      await page.getByRole('button', { name: 'Choose folder' }).click();
    },
    resize: (width, height) => page.setViewportSize({ width, height }),
    async close() {
      await browser.close();
      server.child.kill();
      await server.finished;
    },
  };
}

export async function launchWindow(sandbox: Sandbox, options: LaunchOptions): Promise<HaftWindow> {
  const window = await (options.face === 'electron' ? launchElectron : launchBrowser)(sandbox, options);
  await window.page.getByRole('button', { name: 'Download all' }).waitFor();
  // Shortcuts and dialogs are mounted just after the first paint.
  await window.page.evaluate(
    'new Promise((resolve) => setTimeout(() => requestIdleCallback(resolve, { timeout: 2000 }), 200))',
  );
  return window;
}
