import { dirname, join, relative } from 'node:path';
import { version } from '../../../package.json';
import { HaftError } from '../../../shared/errors';
import type { Context } from '../storage/context';
import { removeTree } from '../system/files';
import { type Host, inheritedEnvironment } from '../system/host';
import { isFolder, isInside, namesIn } from '../system/paths';
import { captureProcess } from '../system/process';
import { publishFolder, withScratch } from '../system/staging';

const copiesFolder = ({ layout }: Context) => join(layout.haftHome, 'app');

/** An AppImage is mounted in a new place each time, and only for as long as it runs. */
function appImageMount({ env, runtime }: Host): string | undefined {
  return env.APPIMAGE && env.APPDIR && isInside(env.APPDIR, runtime.executable) ? env.APPDIR : undefined;
}

/** This Haft as installed shims should start it: in a place that outlasts this run. */
export function lastingHost(context: Context): Host {
  const { host } = context;
  const mount = appImageMount(host);
  if (!mount) return host;
  const copied = (path: string) => join(copiesFolder(context), version, relative(mount, path));
  const runtime = { ...host.runtime, executable: copied(host.runtime.executable) };
  return { ...host, distFolder: copied(host.distFolder), runtime };
}

export async function removeCopies(context: Context, kept?: string): Promise<void> {
  const folder = copiesFolder(context);
  for (const name of namesIn(folder)) if (name !== kept) await removeTree(join(folder, name));
}

/** Makes `lastingHost` true, or explains why it cannot be. */
export async function makeLasting(context: Context): Promise<void> {
  const { host } = context;
  const { executable, isElectron } = host.runtime;
  if (host.platform === 'darwin' && isElectron && /^\/Volumes\/Haft|\/AppTranslocation\//.test(executable)) {
    const message = 'Haft is running from a temporary place, which the shims would soon not find.';
    throw new HaftError('temporary-app', message, 'Move Haft to Applications, and start it from there.');
  }
  const mount = appImageMount(host);
  const copy = join(copiesFolder(context), version);
  if (!mount || isFolder(copy)) return;
  await withScratch(dirname(copy), async (scratch) => {
    // Electron's own file functions would take app.asar for a folder.
    const command = { program: 'cp', args: ['-RP', mount, 'app'], cwd: scratch, env: inheritedEnvironment(host) };
    const { status, stderr } = await captureProcess(host, command);
    if (status !== 0)
      throw new HaftError('copy-failed', `Could not copy Haft to ${copy}: ${stderr.trim()}`, 'Check the free space.');
    await publishFolder(join(scratch, 'app'), copy, host.platform);
  });
  await removeCopies(context, version);
}
