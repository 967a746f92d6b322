import { basename, join } from 'node:path';
import { splitWords } from '../../../../shared/words';
import { detectEditor, startEditor } from '../../build/results/editor';
import { openScope, projectVariable, versionVariable } from '../../project/scope';
import type { Context } from '../../storage/context';
import type { Environment } from '../../system/environment';
import { type Host, inheritedEnvironment } from '../../system/host';
import { isFile } from '../../system/paths';
import { toolchainEnvironment } from '../../toolchain/environment';
import { workspaceFile } from './vscode';

/** An editor's command for a place in a file, turned into the one for a folder. */
export function folderArguments(words: readonly string[], folder: string): string[] {
  const isPosition = (word = '') => /\{(line|column)\}/.test(word) && !word.includes('{file}');
  const kept = words.filter(
    (word, index) =>
      !word.includes('{file}') &&
      !isPosition(word) &&
      !['--goto', '-g'].includes(word) &&
      !(/^--?(l|line|c|column)$/.test(word) && isPosition(words[index + 1])),
  );
  return [...kept, folder];
}

/** The toolchain comes first on PATH. An editor may go on to other projects, so the shims must follow its folder. */
function editorEnvironment(host: Host, folder: string): Environment {
  try {
    const env = toolchainEnvironment(host, openScope(host, folder));
    return { ...env, [projectVariable]: undefined, [versionVariable]: undefined };
  } catch {
    // A project whose .haxerc is absent or broken is all the more worth opening.
    return inheritedEnvironment(host);
  }
}

/** Opens a project in the user's editor, and gives its name. Nothing if there is none, or if they prefer the Code view. */
export async function openProjectInEditor({ host, settings }: Context, folder: string): Promise<string | undefined> {
  await host.envReady;
  const { editor } = settings.read();
  const found = editor === '' ? detectEditor(host) : { words: splitWords(editor), name: undefined };
  if (!found || editor === 'haft') return undefined;
  const workspace = join(folder, workspaceFile);
  const opened =
    /^(code|codium|cursor)\b/i.test(basename(found.words[0] ?? '')) && isFile(workspace) ? workspace : folder;
  await startEditor(host, folderArguments(found.words, opened), editorEnvironment(host, folder));
  return found.name ?? basename(found.words[0] ?? editor);
}
