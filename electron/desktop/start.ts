import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { app, type BrowserWindow, dialog, ipcMain, Menu, nativeTheme } from 'electron';
import type { HandlersOf } from '../../shared/contract/call';
import type { desktopCalls } from '../../shared/contract/face';
import { type Failure, toFailure } from '../../shared/errors';
import type { Settings } from '../../shared/settings';
import { batchEvents } from '../engine/api/event-batches';
import { layoutOf } from '../engine/operations/context';
import { Session } from '../engine/operations/session';
import type { Context } from '../engine/storage/context';
import { isOwnPage, registerAppScheme, serveAppScheme } from './app-scheme';
import { callChannel, eventChannel } from './channels';
import { desktopHost } from './host';
import { menuTemplate } from './menu';
import { loginEnvironment } from './shell-environment';
import { startFolder } from './start-folder';
import { createWindow } from './window';
import { saveWindowState } from './window-state';

function desktopHandlers(
  { events, settings, host }: Context,
  window: BrowserWindow,
  onReady: () => string | undefined,
): HandlersOf<typeof desktopCalls> {
  return {
    'desktop.ready': onReady,
    'desktop.setMenu': ({ items }) => {
      const run = (id: string) => events.emit('desktop.command', { id });
      Menu.setApplicationMenu(Menu.buildFromTemplate(menuTemplate(items, host.platform, run)));
    },
    'desktop.chooseFile': async ({ title, path: defaultPath, isNew }) => {
      if (isNew) return (await dialog.showSaveDialog(window, { title, defaultPath })).filePath || undefined;
      return (await dialog.showOpenDialog(window, { title, defaultPath, properties: ['openFile'] })).filePaths[0];
    },
    'desktop.chooseFolder': async ({ title }) => {
      const { lastProject } = settings.read();
      const defaultPath = lastProject ? dirname(lastProject) : host.home;
      return (
        await dialog.showOpenDialog(window, { title, defaultPath, properties: ['openDirectory', 'createDirectory'] })
      ).filePaths[0];
    },
  };
}

export async function startDesktop(bundleFolder: string): Promise<void> {
  // Nothing more is read from the app's own archive, and a library's .asar file must not be taken for a folder.
  process.noAsar = true;
  let waitingFolder = startFolder(process.argv, process.defaultApp === true, process.cwd());
  let openFolder = (path: string) => {
    waitingFolder = path;
  };
  // Electron needs these before it is ready, which it may be before the shell has answered.
  app.on('open-file', (event, path) => {
    event.preventDefault();
    openFolder(path);
  });
  registerAppScheme();
  // Spares the launch Electron's default menu.
  Menu.setApplicationMenu(null);
  const machine = { env: process.env, platform: process.platform, home: homedir() };
  const keepDataIn = (place: typeof machine) => app.setPath('userData', join(layoutOf(place).haftHome, 'window'));
  keepDataIn(machine);
  // The profile may move the cache and the settings, so nothing is read until it has been.
  const { env, warning: shellWarning } = await loginEnvironment(machine);
  const host = desktopHost(bundleFolder, env);
  keepDataIn(host);
  if (!app.requestSingleInstanceLock({ folder: waitingFolder })) return app.quit();

  const session = new Session(host);
  const { context } = session;
  // Electron's `net` throws outside any promise on a header beyond Latin-1. Its own answer is a dialog that blocks the app.
  process.on('uncaughtException', (error) => {
    context.trace(`Uncaught: ${error.stack}`);
    context.events.emit('warning', toFailure(error));
  });
  app.on('second-instance', (_event, _argv, _cwd, data) => {
    const { folder } = data as { folder?: string };
    if (folder) openFolder(folder);
  });
  await app.whenReady();

  const scriptServed = serveAppScheme(host.distFolder);
  // Settings found damaged here are announced once there is a window to tell.
  const earlyWarnings: Failure[] = shellWarning ? [shellWarning] : [];
  const stopGathering = context.events.on('warning', (warning) => earlyWarnings.push(warning));
  const followTheme = ({ theme }: Settings) => {
    if (nativeTheme.themeSource !== theme) nativeTheme.themeSource = theme;
  };
  followTheme(context.settings.read());
  context.events.on('settings.changed', followTheme);

  const window = createWindow(context);
  const onReady = () => {
    const folder = waitingFolder;
    openFolder = (path) => context.events.emit('desktop.openFolder', { path });
    waitingFolder = undefined;
    stopGathering();
    for (const warning of earlyWarnings.splice(0)) context.events.emit('warning', warning);
    return folder;
  };
  // This work would hold up the page's files, so it is done while the page compiles its script.
  const dispatching = scriptServed.then(async () => {
    // The page fills the menu in once it runs; having the bar already keeps it from jumping.
    Menu.setApplicationMenu(Menu.buildFromTemplate(menuTemplate([], host.platform, () => undefined)));
    const { createDispatch } = await import('../engine/api');
    return createDispatch(session, desktopHandlers(context, window, onReady));
  });
  ipcMain.handle(callChannel, (event, name, input) => {
    if (isOwnPage(event.senderFrame?.url)) return dispatching.then((dispatch) => dispatch(name, input));
    throw new Error('Calls are accepted only from the window itself.');
  });
  const stopSending = batchEvents(context.events, (batch) => window.webContents.send(eventChannel, batch));
  app.on('second-instance', () => {
    if (window.isMinimized()) window.restore();
    window.show();
    window.focus();
  });

  window.on('close', () => saveWindowState(context, window));
  window.on('closed', stopSending);
  app.once('will-quit', (event) => {
    event.preventDefault();
    session.close().then(() => app.exit());
  });
}
