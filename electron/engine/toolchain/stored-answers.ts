import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { version } from '../../../package.json';
import { pinFolderName } from '../../../shared/pins/pin';
import { haxercName } from '../project/haxerc';
import type { ProjectFolder } from '../project/scope';
import { type Scope, stateFolderOf, trialFolderOf, versionVariable } from '../project/scope';
import { recordsOf } from '../storage/records';
import { writeAtomically } from '../system/atomic-write';
import type { Environment } from '../system/environment';
import { hashOf } from '../system/fnv';
import { isFile, namesIn } from '../system/paths';

/*
 * Lime asks `haxelib path` once for each library, and starting Node would be most of a build's overhead. So the shim
 * prints a stored answer by itself, once it has compared every file that the answer came from with a copy.
 *
 * The file NAME.txt has these lines: the name; the project; the global scope's folder; the variables that place the
 * cache, joined by `|`; pairs of a file and its copy; an empty line; and the answer.
 *
 * Two more kinds have that form, and only the shell's shims read them. NAME.missing is for a library without a pin: a
 * pattern that its pin would match, then the failure. haxe.program and neko.program hold where that program is.
 */

export const answersVariable = 'HAFT_ANSWERS';

export const placeVariables = ['HAXE_ROOT', 'HAXESHIM_ROOT', 'HAXE_LIBCACHE', 'HAXESHIM_LIBCACHE'];

export const answersFolder = ({ layout, folder, env }: ProjectFolder): string =>
  join(
    trialFolderOf({ folder, env }) ?? recordsOf({ layout, folder }),
    'answers',
    hashOf(`${version}\n${layout.root}\n${layout.cache}`),
  );

export const storedAnswerNames = (scope: Scope): Set<string> =>
  new Set(namesIn(answersFolder(scope)).flatMap((file) => /^(.*)\.txt$/.exec(file)?.[1] ?? []));

function publish(folder: string, name: string, contents: string | Buffer): string {
  writeAtomically(join(folder, name), contents, { mode: 0o600, isExpendable: true });
  return join(folder, name);
}

/** Whether a file's meaning depends on the environment, which a tool may change between two questions. */
const usesEnvironment = (text: string) =>
  /%\w+%|\$\{(?!(HAXE_LIBCACHE|HAXESHIM_LIBCACHE|SCOPE_DIR|__dirname)\})/.test(text.replace(/^#.*/gm, ''));

type Work = (files: Set<string>) => string[] | undefined;

/** Stores what `work` answers, if the files that it gathers are all that the answer depends on. */
function store(scope: Scope, fileName: string, question: string, work: Work): void {
  const folder = answersFolder(scope);
  try {
    if (scope.isMask || scope.env.SCOPE_DIR || !/^\w[\w.-]*$/.test(fileName)) return;
    const files = new Set([join(stateFolderOf(scope), haxercName)]);
    const lines = work(files);
    const sources = [...files].map((file) => ({ file, bytes: readFileSync(file) }));
    if (!lines || sources.some(({ bytes }) => usesEnvironment(bytes.toString()))) return;
    // A file may have changed between the answer and its copy.
    if (JSON.stringify(work(new Set())) !== JSON.stringify(lines)) return;
    const pairs = sources.flatMap(({ file, bytes }) => {
      const copy = `${hashOf(bytes)}.copy`;
      return [file, isFile(join(folder, copy)) ? join(folder, copy) : publish(folder, copy, bytes)];
    });
    const places = placeVariables.map((variable) => scope.env[variable] ?? '').join('|');
    const head = [question, scope.folder, scope.layout.root, places, ...pairs];
    if (head.some((line) => /[\r\n]/.test(line))) return;
    publish(folder, fileName, [...head, '', ...lines, ''].join('\n'));
  } catch {
    // The shim then asks Haft, which says what is wrong.
  }
}

export const storeAnswer = (scope: Scope, name: string, work: Work): void => store(scope, `${name}.txt`, name, work);

/** Lime asks after each optional library at every start. */
export function storeMissing(scope: Scope, name: string, failure: string[]): void {
  if (trialFolderOf(scope)) return;
  const inAnyCase = name.replace(/[a-z]/gi, (letter) => `[${letter.toLowerCase()}${letter.toUpperCase()}]`);
  store(scope, `${name}.missing`, name, () => [`${pinFolderName}/${inAnyCase}.hxml`, ...failure]);
}

/** Lets the shims start these programs by themselves, for the children that are given `env`. */
export function storePrograms(scope: Scope, env: Environment, programs: Record<'haxe' | 'neko', string>): void {
  for (const [name, program] of Object.entries(programs))
    store(scope, `${name}.program`, `${env.HAXEPATH}|${env[versionVariable] ?? ''}`, () => [program]);
}
