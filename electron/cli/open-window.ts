import { spawn } from 'node:child_process';
import { resolve } from 'node:path';
import { HaftError } from '../../shared/errors';
import { serveBrowserMode } from '../browser/server';
import { nearestProject } from '../engine/operations/context';
import { Session } from '../engine/operations/session';
import { type Host, inheritedEnvironment } from '../engine/system/host';
import { isFolder } from '../engine/system/paths';
import { desktopCommand, hasDisplay } from './find-desktop';
import { print, printFailure, remark } from './output/terminal';

const earlyExitMilliseconds = 1500;

/** Starts the app and lets go of it. It says whether the app came up. */
function launchDesktop(
  host: Host,
  { program, args }: { program: string; args: string[] },
  folder?: string,
): Promise<boolean> {
  const options = { env: inheritedEnvironment(host), detached: true, stdio: 'ignore' as const };
  const child = spawn(program, folder ? [...args, folder] : args, options);
  return new Promise<boolean>((settle) => {
    const timer = setTimeout(() => settle(true), earlyExitMilliseconds);
    child.on('error', () => settle(false));
    child.on('exit', (code) => {
      clearTimeout(timer);
      settle(code === 0);
    });
  }).finally(() => child.unref());
}

async function serve(host: Host, folder: string | undefined, port?: number): Promise<string> {
  const session = new Session(host);
  session.context.events.on('warning', (warning) => printFailure(warning, 'warning'));
  if (folder) await session.projects.open(folder);
  const server = await serveBrowserMode(session, port);
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
    process.once(name, () => server.close().then(() => process.exit()));
  print(server.url);
  remark('Open that address in a browser. Ctrl+C stops Haft.');
  return server.url;
}

export async function openWindow(
  host: Host,
  named: string | undefined,
  options: { browser?: boolean; port?: number },
): Promise<void> {
  const folder = named === undefined ? nearestProject(process.cwd()) : resolve(named);
  if (folder && !isFolder(folder))
    throw new HaftError('not-a-folder', `${folder} is not a folder.`, "Name the project's folder.");
  if (!options.browser && options.port === undefined) {
    const desktop = desktopCommand(host);
    if (desktop && hasDisplay(host) && (await launchDesktop(host, desktop, folder))) return;
    const cause = !hasDisplay(host)
      ? 'There is no display'
      : desktop
        ? 'The desktop app did not start'
        : "Electron's binary is not installed";
    remark(`${cause}, so Haft is serving browser mode.`);
  }
  const url = await serve(host, folder, options.port);
  if (process.stdout.isTTY && hasDisplay(host)) await (await import('open')).default(url).catch(() => undefined);
}
