import { orElse } from '../../../../shared/errors';
import { librariesIn, parseHxml } from '../../../../shared/hxml';
import { nameKey } from '../../../../shared/pins/pin';
import { projectFilesOf } from '../../formats/project-files';
import { haxeFilesBelow, sourceOrEmpty } from '../../project/haxe-sources';
import type { ProjectState } from '../../project/state';
import { fromRoot } from '../../system/shown-path';
import { headerArguments } from './scripts';

const answers = new WeakMap<ProjectState, Map<string, string[]>>();

/**
 * The files that need a library in a way that the graph does not show, by the key of its name: a script's `//! -lib`,
 * or a command of a build file that runs it.
 */
export function toolUsers(state: ProjectState): Map<string, string[]> {
  const project = state.folder;
  const known = answers.get(state);
  if (known) return known;
  const users = new Map<string, string[]>();
  const note = (name: string, file: string) => users.set(nameKey(name), [...(users.get(nameKey(name)) ?? []), file]);
  for (const file of haxeFilesBelow(project)) {
    const header = headerArguments(sourceOrEmpty(file)).join('\n');
    for (const { name } of librariesIn(parseHxml(header, file))) note(name, fromRoot(project, file));
  }
  for (const path of projectFilesOf(state)) {
    const commands = orElse(() => state.text(path), '')?.replace(/^\s*#.*/gm, '') ?? '';
    for (const [, name = ''] of commands.matchAll(/\b(?:haxelib|lix) run ([\w.-]+)/g)) note(name, path);
  }
  answers.set(state, users);
  return users;
}
