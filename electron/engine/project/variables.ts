import { HaftError } from '../../../shared/errors';
import { limits } from '../../../shared/limits';
import { hasWindowsPaths } from '../system/paths';
import { expandInShell } from '../system/shell-line';
import type { ProjectFolder, Scope } from './scope';

const deepestExpansion = 16;

type Locals = Readonly<Record<string, string>>;

/** Expands `${NAME}` as lix does, except that both cache variables always mean the folder that downloads go to. */
export const expandVariables = (scope: ProjectFolder, text: string, origin: string, locals: Locals = {}): string =>
  expand(scope, text, origin, locals, true);

/** For a line that the system's shell will run. A home folder may have spaces, and any other sign. */
export function expandCommand(scope: ProjectFolder, line: string, origin: string, locals: Locals): string {
  return expandInShell(hasWindowsPaths ? 'cmd' : 'sh', line, (variable, following) => {
    const expanded = expandVariables(scope, variable + following, origin, locals);
    return expanded.slice(0, expanded.length - following.length);
  });
}

/** For the compiler's arguments, where an unknown `${…}` is a shell's or Haxe's own text, and stays. */
export const expandKnownVariables = (scope: ProjectFolder, text: string, origin: string, locals: Locals = {}): string =>
  expand(scope, text, origin, locals, false);

/** What the compiler makes of `%NAME%`. */
export const expandPercents = ({ env }: Pick<Scope, 'env'>, text: string): string =>
  text.replace(/%(\w+)%/g, (whole, name: string) => (typeof env[name] === 'string' ? env[name] : whole));

function expand(
  scope: ProjectFolder,
  text: string,
  origin: string,
  locals: Locals,
  isStrict: boolean,
  depth = 0,
): string {
  if (!text.includes('${')) return text;
  const expanded = text.replace(/\$\{([^${}]*)\}/g, (whole, name: string, at: number) => {
    if (name === 'HAXE_LIBCACHE' || name === 'HAXESHIM_LIBCACHE') return scope.layout.cache;
    const fromEnvironment = scope.env[name];
    if (typeof fromEnvironment === 'string' && fromEnvironment !== '') {
      if (depth < deepestExpansion) return expand(scope, fromEnvironment, origin, locals, isStrict, depth + 1);
      throw new HaftError('bad-variable', `${origin}: the variable ${name} refers to itself.`, 'Change its value.');
    }
    // lix's value ends in a slash, and pins such as `${SCOPE_DIR}src` rely on it.
    if (name === 'SCOPE_DIR')
      return /[\p{L}\p{N}_.]/u.test(text.charAt(at + whole.length)) ? `${scope.folder}/` : scope.folder;
    if (Object.hasOwn(locals, name)) return locals[name] ?? '';
    if (!isStrict) return whole;
    throw new HaftError('unknown-variable', `${origin}: unknown variable ${name}.`, `Set ${name} in the environment.`);
  });
  if (expanded.length <= limits.textFileBytes) return expanded;
  throw new HaftError('bad-variable', `${origin}: its variables expand to too much text.`, 'Check their values.');
}
