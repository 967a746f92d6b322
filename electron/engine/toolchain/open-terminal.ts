import { isAbsolute, join } from 'node:path';
import { HaftError } from '../../../shared/errors';
import { projectVariable, type Scope, versionVariable } from '../project/scope';
import { writeAtomically } from '../system/atomic-write';
import { findProgram } from '../system/find-program';
import { type Host, windowsProgram, windowsVariable } from '../system/host';
import { startDetached } from '../system/process';
import { shellWord } from '../system/shell-word';
import type { Command } from '../system/spawn';
import { toolchainEnvironment } from './environment';

const linuxTerminals = `xdg-terminal-exec x-terminal-emulator gnome-terminal konsole xfce4-terminal ptyxis kitty
  alacritty foot xterm`.split(/\s+/);

/** What opens the system's terminal in a project, with its toolchain first on PATH. */
export async function terminalCommand(host: Host, scope: Scope): Promise<Command> {
  // A person moves between projects, so the shims must follow the folder that they are in.
  const env = { ...toolchainEnvironment(host, scope), [projectVariable]: undefined, [versionVariable]: undefined };
  const place = { cwd: scope.folder, env };
  if (host.platform === 'win32') {
    const program = windowsVariable(host.env, 'ComSpec') ?? windowsProgram(host.env, 'cmd.exe');
    return { ...place, program, args: ['/d', '/c', 'start', program] };
  }
  if (host.platform === 'darwin') {
    // Terminal is not our child, and inherits nothing from us.
    const word = (text: string) => shellWord('darwin', text);
    const exported = Object.entries<string | undefined>(env).flatMap(([name, value]) =>
      value === undefined || value === host.env[name] ? [] : `export ${name}=${word(value)}`,
    );
    const file = join(scope.layout.haftHome, 'terminal.command');
    const lines = ['#!/bin/sh', `cd ${word(scope.folder)}`, ...exported, `exec ${word(host.env.SHELL ?? '/bin/zsh')}`];
    writeAtomically(file, `${lines.join('\n')}\n`, { mode: 0o700 });
    return { ...place, program: '/usr/bin/open', args: [file] };
  }
  const names = host.env.TERMINAL ? [host.env.TERMINAL, ...linuxTerminals] : linuxTerminals;
  const program = names.map((name) => (isAbsolute(name) ? name : findProgram(host, name))).find(Boolean);
  if (program) return { ...place, program, args: [] };
  const hint = 'Set TERMINAL to the one you use, or run `haft exec -- $SHELL` in a terminal of your own.';
  throw new HaftError('no-terminal', 'No terminal program was found.', hint);
}

export async function openTerminal(host: Host, scope: Scope): Promise<void> {
  await host.envReady;
  await startDetached(await terminalCommand(host, scope));
}
