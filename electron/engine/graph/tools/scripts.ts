import { basename, join, relative, resolve, sep } from 'node:path';
import type { Runnable } from '../../../../shared/contract/terminal';
import { HaftError } from '../../../../shared/errors';
import { splitLines } from '../../../../shared/hxml';
import { readManifest } from '../../formats/manifest';
import { haxeFilesBelow, haxeFilesIn, sourceOrEmpty } from '../../project/haxe-sources';
import { PinFolder } from '../../project/pins';
import type { Scope } from '../../project/scope';
import { isFile, withForwardSlashes } from '../../system/paths';
import { readText } from '../../system/text';

export interface Script {
  className: string;
  file: string;
  /** For the compiler: those of its `//!` lines, then its class path or libraries. */
  args: string[];
}

export const isClassName = (word: string): boolean => /^([a-z_]\w*\.)*[A-Z]\w*$/.test(word);

/** The compiler arguments in the `//!` lines that open a file, after a `#!` line if there is one. */
export function headerArguments(source: string): string[] {
  if (!/^\s*(#|\/\/)!/.test(source)) return [];
  const lines = splitLines(source.replace(/^#!.*/, '')).map((line) => line.trim());
  const end = lines.findIndex((line) => line !== '' && !line.startsWith('//!'));
  return lines.slice(0, end < 0 ? undefined : end).flatMap((line) => line.slice(3).match(/\S+/g) ?? []);
}

/** Where lix looks for a script, in its order. */
function* searchPlaces({ folder }: Scope): Generator<{ root: string; args: string[] }> {
  for (const root of [folder, join(folder, 'scripts')]) yield { root, args: ['-cp', root] };
  const { hasHaxelibJson, name, classPath, dependencies } = readManifest(folder);
  if (!hasHaxelibJson) return;
  const root = join(folder, classPath);
  const libraries = Object.keys(dependencies).flatMap((library) => ['-lib', library]);
  yield { root, args: name && new PinFolder(folder).spellingOf(name) ? ['-lib', name] : [...libraries, '-cp', root] };
}

export function findScript(scope: Scope, className: string): Script {
  const tried = new Set<string>();
  for (const { root, args } of searchPlaces(scope)) {
    const file = `${join(root, ...className.split('.'))}.hx`;
    if (isFile(file)) return { className, file, args: [...headerArguments(readText(file) ?? ''), ...args] };
    tried.add(file);
  }
  throw new HaftError('script-missing', `Class not found: ${className}`, `Looked for ${[...tried].join(', ')}.`);
}

/** A script named by its file, as the system does for a `#!` line. */
export function scriptAt(file: string): Script {
  const source = readText(file);
  if (source === undefined) throw new HaftError('script-missing', `${file} does not exist.`, 'Check the path.');
  const packages = /^\s*package\s+([\w.]+)\s*;/m.exec(source)?.[1]?.split('.') ?? [];
  const root = resolve(file, '..', ...packages.map(() => '..'));
  const className = [...packages, basename(file, '.hx')].join('.');
  return { className, file, args: [...headerArguments(source), '-cp', root] };
}

/** Classes with a `main` in `scripts/`, those in the root that have a script's header, and libraries with a command. */
export function listRunnables(folder: string): Runnable[] {
  const scriptsIn = (root: string, list: (root: string) => string[], mark: RegExp) =>
    list(root)
      .filter((file) => mark.test(sourceOrEmpty(file)))
      .map((file): Runnable => {
        const name = relative(root, file).slice(0, -'.hx'.length).split(sep).join('.');
        return { kind: 'script', name, detail: withForwardSlashes(relative(folder, file)) };
      })
      .filter(({ name }) => isClassName(name));
  const inFolder = scriptsIn(join(folder, 'scripts'), haxeFilesBelow, /\bfunction\s+main\s*\(/);
  const libraries = new PinFolder(folder)
    .all()
    .flatMap(({ name, pin }): Runnable | [] =>
      pin?.run.length ? { kind: 'library', name, detail: pin.version ?? '' } : [],
    );
  return [
    ...scriptsIn(folder, haxeFilesIn, /^\s*(#|\/\/)!/),
    ...inFolder.filter(({ name }) => !isFile(`${join(folder, ...name.split('.'))}.hx`)),
    ...libraries,
  ];
}
