import { type ChildProcess, type SpawnOptions, spawn } from 'node:child_process';
import { isAbsolute, join } from 'node:path';
import crossSpawn from 'cross-spawn';
import type { Environment } from './environment';
import { findProgram } from './find-program';
import { type Host, windowsProgram } from './host';
import { isFile } from './paths';

export interface Command {
  program: string;
  args: readonly string[];
  cwd: string;
  env: Environment;
  /** `program` is a whole command line for the system's shell. */
  shell?: boolean;
}

export const launcherOf = ({ distFolder }: Pick<Host, 'distFolder'>): string => join(distFolder, 'launcher.exe');

/** cross-spawn can start batch files, but takes a shell's exit code 1 for a missing program. */
export const spawnCommand = ({ program, args, cwd, env, shell }: Command, options: SpawnOptions): ChildProcess =>
  (shell ? spawn : crossSpawn)(program, args, { cwd, env, shell, ...options });

/**
 * Starts a command on Windows through Haft's launcher, which holds it and all that it starts in a job, and hides its
 * console but not its windows. Node can do neither. It gives nothing for a batch file, or a program that is missing.
 */
export function spawnInJob(launcher: string, command: Command, stdio: SpawnOptions['stdio']): ChildProcess | undefined {
  const { program, args, cwd, env, shell } = command;
  const named = shell ? windowsProgram(env, 'cmd.exe') : program;
  const file = isAbsolute(named) ? named : findProgram({ platform: 'win32', env }, named.replace(/\.exe$/i, ''));
  if (!file || !/\.exe$/i.test(file) || !isFile(file) || !isFile(launcher)) return undefined;
  // The launcher hands its own command line on, so that is written as the program's.
  const options = { cwd, env: { ...env, HAFT_LAUNCH: file }, stdio, windowsHide: true };
  if (!shell) return spawn(launcher, args, { ...options, argv0: file });
  const line = ['/d', '/v:off', '/s', '/c', `"${program}"`];
  return spawn(launcher, line, { ...options, argv0: `"${file}"`, windowsVerbatimArguments: true });
}
