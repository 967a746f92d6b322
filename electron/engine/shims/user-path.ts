import { rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { HaftError } from '../../../shared/errors';
import { writeAtomically } from '../system/atomic-write';
import { type Host, pathFolders, windowsProgram, windowsVariable } from '../system/host';
import { isFile } from '../system/paths';
import { captureProcess } from '../system/process';
import { shellWord } from '../system/shell-word';
import type { Command } from '../system/spawn';
import { editableText, readEditable } from '../system/text';

type Machine = Pick<Host, 'platform' | 'env' | 'home'>;

const mark = '# added by `haft shims install`';
const windowsRecord = 'your Path variable';

/** The file that the user's shell reads whenever a terminal opens. */
export function shellProfile({ env, home, platform }: Machine): string {
  const shell = basename(env.SHELL ?? '');
  if (shell === 'zsh') return join(env.ZDOTDIR || home, '.zshrc');
  if (shell === 'fish') return join(env.XDG_CONFIG_HOME || join(home, '.config'), 'fish', 'conf.d', 'haft.fish');
  if (shell === 'bash' && platform !== 'darwin') return join(home, '.bashrc');
  return shell === 'bash' && isFile(join(home, '.bash_profile')) ? join(home, '.bash_profile') : join(home, '.profile');
}

/** Edits the registry directly, so that entries such as %USERPROFILE% stay unexpanded. The folder travels as data. */
export function windowsPathCommand({ env, home }: Machine, folder: string, isAdding: boolean): Command {
  const script = [
    "$ErrorActionPreference = 'Stop'",
    "$key = [Microsoft.Win32.Registry]::CurrentUser.OpenSubKey('Environment', $true)",
    "$all = $key.GetValue('Path', '', 'DoNotExpandEnvironmentNames') -split ';'",
    '$kept = @($all | Where-Object { $_ -and $_ -ne $env:HAFT_SHIM_FOLDER })',
    `$key.SetValue('Path', (${isAdding ? '@($env:HAFT_SHIM_FOLDER) + ' : ''}$kept) -join ';', 'ExpandString')`,
    // Setting any variable this way tells Explorer to read them all again.
    "[Environment]::SetEnvironmentVariable('HAFT_SHIM_FOLDER', $null, 'User')",
  ].join('; ');
  const program = windowsProgram(env, 'WindowsPowerShell/v1.0/powershell.exe');
  const args = ['-NoProfile', '-NonInteractive', '-Command', script];
  return { program, args, cwd: home, env: { ...env, HAFT_SHIM_FOLDER: folder } };
}

async function changeWindowsPath(host: Machine, folder: string, isAdding: boolean): Promise<void> {
  const { status, stderr } = await captureProcess(host, windowsPathCommand(host, folder, isAdding));
  if (status === 0) return;
  const hint = `${isAdding ? 'Add' : 'Remove'} ${folder} under "Edit environment variables for your account".`;
  throw new HaftError('path-failed', `Could not change ${windowsRecord}: ${stderr.trim()}`, hint);
}

/** The folders of the system's own Path, which come before the account's. None if they cannot be read. */
export async function windowsSystemPath(host: Machine): Promise<string[]> {
  const { env, home } = host;
  const key = 'HKLM\\SYSTEM\\CurrentControlSet\\Control\\Session Manager\\Environment';
  const command = { program: windowsProgram(env, 'reg.exe'), args: ['query', key, '/v', 'Path'], cwd: home, env };
  const printed = await captureProcess(host, command).catch(() => undefined);
  const [, value = ''] = /REG_\w+ +(.*)/.exec(printed?.stdout.toString() ?? '') ?? [];
  const Path = value.trim().replace(/%([^%;]+)%/g, (whole, name) => windowsVariable(env, name) ?? whole);
  return pathFolders({ platform: 'win32', env: { Path } });
}

async function changeProfile(file: string, line?: string): Promise<void> {
  const { text, encode } = readEditable(file) ?? editableText();
  const kept = text.replace(new RegExp(`^.* ${mark}(\\r?\\n|$)`, 'gm'), '');
  const next = line ? `${kept}${/(^|\n)$/.test(kept) ? '' : '\n'}${line} ${mark}\n` : kept;
  if (next === '' && file.endsWith('.fish')) await rm(file, { force: true });
  else if (next !== text) writeAtomically(file, encode(next));
}

/** Puts a folder first on the PATH of terminals opened from now on. It says where that is recorded. */
export async function addToUserPath(host: Machine, folder: string): Promise<string> {
  if (host.platform === 'win32') return changeWindowsPath(host, folder, true).then(() => windowsRecord);
  const file = shellProfile(host);
  const word = shellWord(host.platform, folder);
  await changeProfile(file, file.endsWith('.fish') ? `set -gx PATH ${word} $PATH` : `export PATH=${word}:"$PATH"`);
  return file;
}

export const removeFromUserPath = (host: Machine, folder: string, record: string): Promise<void> =>
  host.platform === 'win32' ? changeWindowsPath(host, folder, false) : changeProfile(record);
