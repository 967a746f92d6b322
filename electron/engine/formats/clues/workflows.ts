import { parse } from 'yaml';
import { orElse } from '../../../../shared/errors';
import { newestFirst } from '../../../../shared/versions';
import type { ClueSource } from './clue';
import { compilerName, exactVersion } from './clue';
import { commandsOfScript } from './haxelib-commands';

/** The values of every key that names the compiler's version, as a step's input, in a matrix or as a variable. */
function compilersIn(value: unknown): unknown[] {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) =>
    /^haxe([-_]?ver(sion)?s?)?$/i.test(key) ? [inner].flat() : compilersIn(inner),
  );
}

export const workflows: ClueSource = {
  matches: (path) => /^\.github\/.*\.ya?ml$|^\.?(travis|gitlab-ci|appveyor|azure-pipelines)\.yml$/.test(path),
  read(text) {
    const document = orElse(() => parse(text, { logLevel: 'silent', uniqueKeys: false }), undefined);
    const compilers = newestFirst(compilersIn(document).flatMap((value) => exactVersion(value) ?? []));
    return [...compilers.map((version) => ({ name: compilerName, version })), ...commandsOfScript(text)];
  },
};
