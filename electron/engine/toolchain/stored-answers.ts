import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { version } from '../../../package.json';
import { haxercName } from '../project/scope/haxerc';
import { trialFolderOf } from '../project/scope/pins';
import type { Scope } from '../project/scope/scope';
import { hashOf, recordsOf } from '../project/stored/records';
import { ownedName } from '../system/owner';
import { isFile, namesIn } from '../system/paths';

/*
 * Lime asks `haxelib path` once for each library, and starting Node would be most of a build's overhead. So the shim
 * prints a stored answer by itself, once it has compared every file that the answer came from with a copy.
 *
 * The file NAME.txt has these lines: the name; the project; the global scope's folder; the variables that place the
 * cache, joined by `|`; pairs of a file and its copy; an empty line; and the answer.
 */

export const answersVariable = 'HAFT_ANSWERS';

const placeVariables = ['HAXE_ROOT', 'HAXESHIM_ROOT', 'HAXE_LIBCACHE', 'HAXESHIM_LIBCACHE'];

export const answersFolder = ({ layout, folder, env }: Pick<Scope, 'layout' | 'folder' | 'env'>): string =>
  join(
    trialFolderOf({ folder, env }) ?? recordsOf(layout, folder),
    'answers',
    hashOf(`${version}\n${layout.root}\n${layout.cache}`),
  );

/** The part of the `haxelib` shim that does so. It uses only what a POSIX shell has built in. */
export const storedAnswerScript = `same() {
  while :; do
    IFS= read -r a <&3; x=$?; IFS= read -r b <&4; y=$?
    [ "$a" = "$b" ] && [ $x = $y ] || return 1
    [ $x = 0 ] || return 0
  done
}
stored() {
  IFS= read -r name; IFS= read -r project; IFS= read -r global; IFS= read -r places
  [ "$name" = "$1" ] && [ "$project" = "$HAFT_PROJECT" ] || return 1
  [ "$places" = "${placeVariables.map((name) => `$${name}`).join('|')}" ] && cd -P . || return 1
  folder=$PWD
  while [ -n "$folder" ] && [ "$folder" != "$project" ] && [ "$folder" != "$global" ]; do
    [ -e "$folder/.haxerc" ] || [ -e "$folder/.mask" ] && return 1
    case $folder in */*) folder=\${folder%/*} ;; *) return 1 ;; esac
  done
  while IFS= read -r file && [ -n "$file" ]; do
    IFS= read -r copy
    [ -f "$file" ] && [ -f "$copy" ] && same 3<"$file" 4<"$copy" || return 1
  done
  while IFS= read -r line; do printf '%s\\n' "$line"; done
}
if [ $# = 2 ] && [ "$1" = path ] && [ -n "$${answersVariable}" ] && [ -f "$${answersVariable}/\${2%%:*}.txt" ]; then
  (stored "\${2%%:*}" <"$${answersVariable}/\${2%%:*}.txt") && exit
fi`;

export const storedAnswerNames = (scope: Scope): Set<string> =>
  new Set(namesIn(answersFolder(scope)).flatMap((file) => /^(.*)\.txt$/.exec(file)?.[1] ?? []));

function publish(folder: string, name: string, contents: string | Buffer): string {
  const draft = join(folder, ownedName());
  writeFileSync(draft, contents, { mode: 0o600 });
  renameSync(draft, join(folder, name));
  return join(folder, name);
}

/** Whether a file's meaning depends on the environment, which a tool may change between two questions. */
const usesEnvironment = (text: string) =>
  /%\w+%|\$\{(?!(HAXE_LIBCACHE|HAXESHIM_LIBCACHE|SCOPE_DIR|__dirname)\})/.test(text.replace(/^#.*/gm, ''));

/** Stores what `work` answers, if the files that it gathers are all that the answer depends on. */
export function storeAnswer(scope: Scope, name: string, work: (files: Set<string>) => string[] | undefined): void {
  const folder = answersFolder(scope);
  try {
    if (scope.isMask || scope.env.SCOPE_DIR || !/^\w[\w.-]*$/.test(name)) return;
    const files = new Set([join(scope.folder, haxercName)]);
    const lines = work(files);
    const sources = [...files].map((file) => ({ file, bytes: readFileSync(file) }));
    if (!lines || sources.some(({ bytes }) => usesEnvironment(bytes.toString()))) return;
    // A file may have changed between the answer and its copy.
    if (JSON.stringify(work(new Set())) !== JSON.stringify(lines)) return;
    mkdirSync(folder, { recursive: true });
    const pairs = sources.flatMap(({ file, bytes }) => {
      const copy = `${hashOf(bytes)}.copy`;
      return [file, isFile(join(folder, copy)) ? join(folder, copy) : publish(folder, copy, bytes)];
    });
    const places = placeVariables.map((variable) => scope.env[variable] ?? '').join('|');
    const head = [name, scope.folder, scope.layout.root, places, ...pairs];
    if (head.some((line) => /[\r\n]/.test(line))) return;
    publish(folder, `${name}.txt`, [...head, '', ...lines, ''].join('\n'));
  } catch {
    // The shim then asks Haft, which says what is wrong.
  }
}
