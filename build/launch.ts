import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { electronBinary, hasDisplay } from '../electron/cli/find-desktop';

const checkout = fileURLToPath(new URL('..', import.meta.url));

function obtainElectron(env: NodeJS.ProcessEnv): string | undefined {
  if (!electronBinary(checkout, env) && !env.ELECTRON_OVERRIDE_DIST_PATH) {
    console.error("Downloading Electron's binary…");
    spawnSync(process.execPath, [join(checkout, 'node_modules', 'electron', 'install.js')], {
      stdio: 'ignore',
      timeout: 600_000,
    });
  }
  return electronBinary(checkout, env);
}

async function exitCodeOf(child: ChildProcess): Promise<number> {
  for (const name of ['SIGINT', 'SIGTERM'] as const) process.on(name, () => child.kill(name));
  const [code] = await once(child, 'exit');
  return code ?? (child.killed ? 0 : 1);
}

/** Runs the built app until it is closed: on the desktop if that can be had, else in browser mode. */
export async function launch(args: string[], env: NodeJS.ProcessEnv): Promise<number> {
  const options = { env: { ...env, ELECTRON_RUN_AS_NODE: undefined }, stdio: 'inherit' as const };
  if (!args.includes('--browser')) {
    const canShow = hasDisplay({ platform: process.platform, env });
    const binary = canShow ? obtainElectron(env) : undefined;
    let cause = canShow ? "Electron's binary could not be downloaded" : 'There is no display';
    if (binary) {
      const startedAt = Date.now();
      const code = await exitCodeOf(
        spawn(binary, [...(process.getuid?.() === 0 ? ['--no-sandbox'] : []), checkout, ...args], options),
      );
      if (code === 0 || Date.now() - startedAt > 10_000) return code;
      cause = 'Electron could not start';
    }
    console.error(`${cause}, so Haft is serving browser mode.`);
  }
  return exitCodeOf(
    spawn(process.execPath, [join(checkout, 'dist', 'haft.cjs'), 'open', '--browser', ...args], options),
  );
}
