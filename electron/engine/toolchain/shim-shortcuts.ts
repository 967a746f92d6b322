import { projectVariable, versionVariable } from '../project/scope';
import { answersVariable, placeVariables } from './stored-answers';

/** What `haxelib path` exits with on a failure, as in lix. */
export const lixFailureCode = 244;

const answers = `$${answersVariable}`;

/** `holds QUESTION` reads a stored answer's head from stdin, and succeeds if the answer is still right. */
const functions = `same() {
  while :; do
    IFS= read -r a <&3; x=$?; IFS= read -r b <&4; y=$?
    [ "$a" = "$b" ] && [ $x = $y ] || return 1
    [ $x = 0 ] || return 0
  done
}
holds() {
  IFS= read -r question; IFS= read -r project; IFS= read -r global; IFS= read -r places
  [ "$question" = "$1" ] && [ "$project" = "$${projectVariable}" ] || return 1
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
}
show() {
  while IFS= read -r line; do printf '%s\\n' "$line"; done
}`;

const pathAnswers = `unpinned() {
  IFS= read -r pattern
  for pin in "$project"/$pattern; do [ ! -e "$pin" ] || return 1; done
}
if [ $# = 2 ] && [ "$1" = path ] && [ -n "${answers}" ]; then
  [ -f "${answers}/\${2%%:*}.txt" ] && (holds "\${2%%:*}" && show) <"${answers}/\${2%%:*}.txt" && exit
  [ -f "${answers}/$2.missing" ] && (holds "$2" && unpinned && show) <"${answers}/$2.missing" && exit ${lixFailureCode}
fi`;

/** The variable has a name of Haft's own, since the program would inherit a change to one of the user's. */
const directStart = (
  name: string,
  condition: string,
) => `if [ -n "${answers}" ] && [ -f "${answers}/${name}.program" ]; then
  haft_program=$({ holds "$HAXEPATH|$${versionVariable}" && show; } <"${answers}/${name}.program")
  [ -x "$haft_program" ] && ${condition} && exec "$haft_program" "$@"
fi`;

const leads = (variable: string) => `[ "\${${variable}%%:*}/neko" = "$haft_program" ]`;

const shortcuts: Record<string, string> = {
  haxelib: pathAnswers,
  haxe: directStart('haxe', '[ $# = 1 ] && { [ "$1" = -version ] || [ "$1" = --version ]; }'),
  // Only while Neko's search paths are as Haft set them. macOS drops its own on the way through a shell.
  neko: directStart('neko', `${leads('NEKOPATH')} && ${leads('LD_LIBRARY_PATH')}`),
};

/** The lines with which a shim serves a tool without starting Node. They use only what a POSIX shell has built in. */
export const shortcutOf = (name: string): string => (shortcuts[name] ? `${functions}\n${shortcuts[name]}\n` : '');
