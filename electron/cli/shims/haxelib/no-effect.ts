import type { Failure } from '../../../../shared/errors';
import { pinsOf } from '../../../engine/project/pins';
import type { Scope } from '../../../engine/project/scope';
import { shellWord } from '../../../engine/system/shell-word';

const versioned = (name: string, version?: string) => (version ? `${name}#${version}` : name);

/** The words of the Haft command that does to pins what a haxelib command does to its repository. */
function counterpart([command, name, second, third]: readonly string[]): string[] | undefined {
  const isLibrary = name !== undefined && name !== 'all' && !/\.(hxml|json|zip)$/.test(name);
  switch (command) {
    case 'install':
      return isLibrary ? ['add', versioned(name, second)] : ['import'];
    case 'set':
      return ['add', versioned(name ?? 'NAME', second)];
    case 'git':
      return ['add', versioned(`git:${second ?? 'URL'}`, third), 'as', name ?? 'NAME'];
    case 'hg':
      return ['link', name ?? 'NAME', 'FOLDER'];
    case 'dev':
      return second === undefined ? ['unlink', name ?? 'NAME'] : ['link', name ?? 'NAME', second];
    case 'update':
    case 'upgrade':
      return name ? ['update', name] : ['update'];
    case 'remove':
      return ['remove', name ?? 'NAME'];
    case 'newrepo':
      return ['add', 'NAME'];
    default:
      return undefined;
  }
}

/** Why a haxelib command will not change what this project builds with, if so. */
export function noEffectOf(scope: Scope, words: readonly string[], platform: NodeJS.Platform): Failure | undefined {
  const [command, name] = words;
  const code = 'no-effect';
  if (scope.isMask) return undefined;
  if (command === 'setup') {
    const message = `\`haxelib setup\` has no effect here: Haft keeps haxelib's repository in ${scope.layout.haxelibRepository}.`;
    return { code, message, hint: 'Run `haft import` to pin the libraries that a repository has, or set HAXE_ROOT.' };
  }
  const own = counterpart(words);
  const isPinned = name !== undefined && pinsOf(scope).spellingOf(name) !== undefined;
  if (!own || !(scope.resolveLibs === 'scoped' || (scope.resolveLibs === 'mixed' && isPinned))) return undefined;
  const pasted = own.map((word) => (/^[\w.:/@-]+#[\w./-]+$/.test(word) ? word : shellWord(platform, word)));
  return {
    code,
    message: `\`haxelib ${command}\` has no effect on ${scope.folder}, whose pins decide what it builds with.`,
    hint: `Run \`haft ${pasted.join(' ')}\` for that.`,
  };
}
