import { HaftError } from '../../../shared/errors';
import { isJsonObject, parseJsonObject } from '../system/json';
import type { Format, Need } from './description';

export const hmmName = 'hmm.json';

function needOf(entry: unknown, index: number, by: string, base: string): Need {
  const field = (name: string) => {
    const value = isJsonObject(entry) ? entry[name] : undefined;
    return (typeof value === 'string' && value.trim()) || undefined;
  };
  const need = { name: field('name') ?? `entry ${index + 1}`, by };
  const type = field('type')?.toLowerCase();
  const [url, ref, subfolder, path] = ['url', 'ref', 'dir', 'path'].map(field);
  const address = `${url}${ref ? `#${ref}` : ''}`;
  if (!field('name')) return { ...need, obstacle: 'It has no name.' };
  if (type === 'haxelib') return { ...need, version: field('version') };
  if (type === 'dev' && path) return { ...need, local: { path, base } };
  if (type === 'git' && url) return { ...need, version: `git:${address}`, subfolder };
  if (type === 'hg' || type === 'mercurial') return { ...need, version: url ? `hg:${address}` : 'hg', subfolder };
  return { ...need, obstacle: 'Its type is unknown, or it lacks its url or path.' };
}

const describeHmm: Format['describe'] = (description, { file, cwd }, { read }) => {
  const { dependencies } = parseJsonObject(read(file) ?? '', file);
  if (!Array.isArray(dependencies))
    throw new HaftError('bad-hmm', `${file} has no "dependencies" list.`, 'Mend the file, or move it away.');
  description.libraries = dependencies.map((entry, index) => needOf(entry, index, file, cwd));
};

export const hmmFormat: Format = { kind: 'hmm', matches: (name) => name === hmmName, describe: describeHmm };
