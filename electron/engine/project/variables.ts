import { HaftError } from '../../../shared/errors';
import { limits } from '../../../shared/limits';
import type { Scope } from './scope';

const deepestExpansion = 16;

/** Expands `${NAME}` as lix does, except that both cache variables always mean the folder that downloads go to. */
export function expandVariables(
  scope: Pick<Scope, 'layout' | 'folder' | 'env'>,
  text: string,
  origin: string,
  locals: Readonly<Record<string, string>> = {},
  depth = 0,
): string {
  if (!text.includes('${')) return text;
  const expanded = text.replace(/\$\{([^${}]*)\}/g, (whole, name: string, at: number) => {
    if (name === 'HAXE_LIBCACHE' || name === 'HAXESHIM_LIBCACHE') return scope.layout.cache;
    const fromEnvironment = scope.env[name];
    if (typeof fromEnvironment === 'string' && fromEnvironment !== '') {
      if (depth < deepestExpansion) return expandVariables(scope, fromEnvironment, origin, locals, depth + 1);
      throw new HaftError('bad-variable', `${origin}: the variable ${name} refers to itself.`, 'Change its value.');
    }
    // lix's value ends in a slash, and pins such as `${SCOPE_DIR}src` rely on it.
    if (name === 'SCOPE_DIR')
      return /[\p{L}\p{N}_.]/u.test(text.charAt(at + whole.length)) ? `${scope.folder}/` : scope.folder;
    if (Object.hasOwn(locals, name)) return locals[name] ?? '';
    throw new HaftError('unknown-variable', `${origin}: unknown variable ${name}.`, `Set ${name} in the environment.`);
  });
  if (expanded.length <= limits.textFileBytes) return expanded;
  throw new HaftError('bad-variable', `${origin}: its variables expand to too much text.`, 'Check their values.');
}
