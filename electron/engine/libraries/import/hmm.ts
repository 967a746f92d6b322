import { HaftError } from '../../../../shared/errors';
import { isJsonObject, parseJsonObject } from '../../system/json';
import type { Found } from './found';

export function parseHmm(text: string, file: string): Found[] {
  const { dependencies } = parseJsonObject(text, file);
  if (!Array.isArray(dependencies))
    throw new HaftError('bad-hmm', `${file} has no "dependencies" list.`, 'Mend the file, or move it away.');
  return dependencies.map((entry: unknown, index): Found => {
    const field = (name: string) => {
      const value = isJsonObject(entry) ? entry[name] : undefined;
      return (typeof value === 'string' && value.trim()) || undefined;
    };
    const item = { name: field('name') ?? `entry ${index + 1}`, from: 'hmm.json' };
    const type = field('type')?.toLowerCase();
    const [url, ref, dir, path] = ['url', 'ref', 'dir', 'path'].map(field);
    if (!field('name')) return { ...item, obstacle: 'It has no name.' };
    if (type === 'haxelib') return { ...item, version: field('version') };
    if (type === 'dev' && path) return { ...item, path };
    if (type === 'git' && dir && dir !== '.')
      return {
        ...item,
        obstacle: `It is the subfolder ${dir} of a repository, which a lix pin cannot say. Clone it and link that folder.`,
      };
    if (type === 'git' && url) return { ...item, version: `git:${url}${ref ? `#${ref}` : ''}` };
    return {
      ...item,
      obstacle:
        type === 'hg' || type === 'mercurial'
          ? 'Mercurial is not supported.'
          : 'Its type is unknown, or it lacks its url or path.',
    };
  });
}
