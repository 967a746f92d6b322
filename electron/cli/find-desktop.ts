import { dirname, join } from 'node:path';
import type { Host } from '../engine/system/host';
import { isFile } from '../engine/system/paths';
import { readText } from '../engine/system/text';

export const hasDisplay = ({ platform, env }: Pick<Host, 'platform' | 'env'>): boolean =>
  platform === 'linux' ? Boolean(env.DISPLAY || env.WAYLAND_DISPLAY) : !env.SSH_CONNECTION;

/** Electron's binary in a checkout, if it has been downloaded. Asking the `electron` package would download it. */
export function electronBinary(checkout: string, env: Host['env']): string | undefined {
  const electronPackage = join(checkout, 'node_modules', 'electron');
  const name = readText(join(electronPackage, 'path.txt'))?.trim() ?? 'electron';
  const binary = join(env.ELECTRON_OVERRIDE_DIST_PATH || join(electronPackage, 'dist'), name);
  return isFile(binary) ? binary : undefined;
}

/** How to start the desktop app: the packaged app that runs this script, or Electron on this checkout. */
export function desktopCommand(host: Host): { program: string; args: string[] } | undefined {
  const checkout = dirname(host.distFolder);
  // Chromium refuses to start its sandbox as root.
  const flags = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  if (host.runtime.isElectron && checkout.includes('app.asar'))
    return { program: host.runtime.executable, args: flags };
  const binary = electronBinary(checkout, host.env);
  return binary ? { program: binary, args: [...flags, checkout] } : undefined;
}
