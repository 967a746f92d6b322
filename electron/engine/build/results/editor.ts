import { dirname, isAbsolute, join } from 'node:path';
import type { Place } from '../../../../shared/problems/place';
import { splitWords } from '../../../../shared/words';
import type { Context } from '../../storage/context';
import type { Environment } from '../../system/environment';
import { findProgram } from '../../system/find-program';
import { type Host, inheritedEnvironment } from '../../system/host';
import { isFile } from '../../system/paths';
import { startDetached, startFailure } from '../../system/process';

type Machine = Pick<Host, 'platform' | 'env'>;

const goTo = ['--goto', '{file}:{line}:{column}'];
const suffixed = ['{file}:{line}:{column}'];
const flagged = ['--line', '{line}', '--column', '{column}', '{file}'];

/** Editors with a window of their own: the command, its arguments, and where its macOS app keeps the command. */
const editors: [name: string, command: string, args: string[], inApp?: string][] = [
  ['Visual Studio Code', 'code', goTo, 'Visual Studio Code.app/Contents/Resources/app/bin'],
  ['VSCodium', 'codium', goTo, 'VSCodium.app/Contents/Resources/app/bin'],
  ['Cursor', 'cursor', goTo, 'Cursor.app/Contents/Resources/app/bin'],
  ['Sublime Text', 'subl', suffixed, 'Sublime Text.app/Contents/SharedSupport/bin'],
  ['Zed', 'zed', suffixed],
  ['IntelliJ IDEA', 'idea', flagged, 'IntelliJ IDEA.app/Contents/MacOS'],
  ['Kate', 'kate', flagged],
  ['MacVim', 'mvim', ['--remote-silent', '+{line}', '{file}']],
  ['gVim', 'gvim', ['--remote-silent', '+{line}', '{file}']],
];

/** The first editor that is installed; before the others, one that `VISUAL` or `EDITOR` names. */
export function detectEditor(host: Machine): { name: string; words: string[] } | undefined {
  const installed = editors.flatMap(([name, command, args, inApp]) => {
    const bundled = host.platform === 'darwin' && inApp ? [join('/Applications', inApp, command)] : [];
    const program = findProgram(host, command) ?? bundled.find(isFile);
    return program ? { name, command, words: [program, ...args] } : [];
  });
  const named = `${host.env.VISUAL} ${host.env.EDITOR}`.split(/[\s\\/.]/);
  return installed.find(({ command }) => named.includes(command)) ?? installed[0];
}

/** The place is filled in after the command is split, so a file's name can never become an argument of its own. */
export function editorArguments(words: readonly string[], { file, line, column = 1 }: Place): string[] {
  const values: Record<string, string> = { file, line: String(line), column: String(column) };
  const complete = words.some((word) => word.includes('{file}')) ? words : [...words, '{file}'];
  return complete.map((word) => word.replace(/\{(file|line|column)\}/g, (_, name: string) => values[name] ?? ''));
}

export async function startEditor(host: Machine, [name = '', ...args]: string[], env: Environment): Promise<void> {
  const program = isAbsolute(name) ? name : findProgram(host, name);
  if (!program) throw startFailure(`The editor ${name}`, { code: 'ENOENT' });
  await startDetached({ program, args, cwd: dirname(program), env });
}

/** Opens a place in the user's editor. It gives false if there is none, or if they prefer the Code view. */
export async function openInEditor({ host, settings }: Context, place: Place): Promise<boolean> {
  await host.envReady;
  const { editor } = settings.read();
  const words = editor === '' ? detectEditor(host)?.words : splitWords(editor);
  if (!words || editor === 'haft') return false;
  await startEditor(host, editorArguments(words, place), inheritedEnvironment(host));
  return true;
}
