import { win32 } from 'node:path';
import type { Environment } from './environment';
import type { HttpTransport } from './http/transport';

/** All that the engine knows of the machine. It reads no globals, so a test can be any system. */
export interface Host {
  env: Environment;
  home: string;
  platform: NodeJS.Platform;
  arch: string;
  transport: HttpTransport;
  /** The real folder (never inside an asar) that holds Haft's bundles and Haxe sources. */
  distFolder: string;
  /** What runs Haft's own scripts: Node, or the app's binary, which needs `ELECTRON_RUN_AS_NODE=1`. */
  runtime: { executable: string; isElectron: boolean };
  /** The system's secret storage, where there is one. */
  vault?: { seal(secret: string): string; unseal(sealed: string): string };
  /** Settles once `env` is complete: an app started from a launcher learns the shell's PATH late. */
  envReady?: Promise<void>;
  /** Whether Ctrl+C has been pressed in Haft's terminal. */
  wasInterrupted?(): boolean;
}

export const executableName = (host: Pick<Host, 'platform'>, name: string): string =>
  host.platform === 'win32' ? `${name}.exe` : name;

export const pathDelimiter = (host: Pick<Host, 'platform'>): string => (host.platform === 'win32' ? ';' : ':');

/** A variable in any letter case, as Windows reads it. A copy of its environment does not, and Git Bash changes the case. */
export const windowsVariable = (env: Environment, name: string): string | undefined =>
  Object.entries(env).find(([key]) => key.toUpperCase() === name.toUpperCase())?.[1];

/** One of Windows' own programs, by its path from System32. */
export const windowsProgram = (env: Environment, name: string): string =>
  win32.join(windowsVariable(env, 'SystemRoot') ?? 'C:\\Windows', 'System32', name);

/** Windows spells it `Path`, and a second spelling would make one of them vanish. */
export function pathVariable(host: Pick<Host, 'platform' | 'env'>): string {
  if (host.platform !== 'win32') return 'PATH';
  return Object.keys(host.env).find((name) => name.toUpperCase() === 'PATH') ?? 'Path';
}

export function pathFolders(host: Pick<Host, 'platform' | 'env'>): string[] {
  const value = host.env[pathVariable(host)] ?? '';
  if (host.platform !== 'win32') return value.split(':').filter(Boolean);
  // Quotes let an entry hold a semicolon.
  return (value.match(/(?:"[^"]*"|[^;])+/g) ?? []).map((entry) => entry.replaceAll('"', ''));
}

/** The environment for a child, without what Electron or an AppImage launcher added to ours. */
export function inheritedEnvironment(host: Pick<Host, 'env'>): Record<string, string | undefined> {
  const env = { ...host.env };
  delete env.ELECTRON_RUN_AS_NODE;
  const { APPDIR: appFolder } = env;
  if (!appFolder || !env.APPIMAGE) return env;
  for (const name of ['PATH', 'LD_LIBRARY_PATH', 'XDG_DATA_DIRS', 'GSETTINGS_SCHEMA_DIR']) {
    const kept = env[name]?.split(':').filter((folder) => folder && !folder.startsWith(appFolder));
    env[name] = kept?.length ? kept.join(':') : undefined;
  }
  return env;
}
