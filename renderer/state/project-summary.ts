import type { Project } from '../../shared/contract/projects';
import { count, listWords } from '../../shared/format';
import { haxeVersionLabel } from '../../shared/haxe-version';

export const versionOf = ({ haxe }: Project): string => (haxe ? haxeVersionLabel(haxe.version) : '');

export function describeMissing({ haxe, neko, libraries }: Project): string {
  const missing = libraries.filter(({ state }) => state === 'missing');
  return listWords([
    ...(haxe?.state === 'missing' ? [`Haxe ${haxe.version}`] : []),
    ...(neko?.state === 'missing' ? [`Neko ${neko.version}`] : []),
    ...(missing.length > 3 ? [count(missing.length, 'library', 'libraries')] : missing.map(({ name }) => name)),
  ]);
}
