import { delimiter, dirname } from 'node:path';
import type { Result, Sandbox } from './sandbox';

type VsCodeSettings = Record<'haxelib.executable', string> & { 'haxe.executable': string | { path: string } };

/** Starts the compiler as a build task of VS Code's Haxe extension does: quoted if its path is odd, and with no shell. */
export function runBuildTask(sandbox: Sandbox, cwd: string, settings: VsCodeSettings, args: string[]): Promise<Result> {
  const given = settings['haxe.executable'];
  const path = typeof given === 'string' ? given : given.path;
  const env = { PATH: [dirname(settings['haxelib.executable']), sandbox.env.PATH].join(delimiter) };
  return sandbox.run(/[^\w.:/\\-]/.test(path) ? `"${path}"` : path, args, { cwd, env });
}
