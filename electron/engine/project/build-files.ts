import { byCodeUnit } from '../../../shared/format';
import { entriesOf } from '../system/paths';

const likeliestFirst = [
  /^build\.hxml$/i,
  /^(compile|main|project)\.hxml$/i,
  /^build/i,
  /^(?!(common|base|libs?|display|completion)\b)/i,
  /./,
];

/** The hxml files in a folder, the likeliest to be its build first. A library's extraParams.hxml is not a build. */
export function hxmlFilesIn(folder: string): string[] {
  const rank = (name: string) => likeliestFirst.findIndex((pattern) => pattern.test(name));
  return entriesOf(folder)
    .filter((entry) => !entry.isDirectory() && entry.name.endsWith('.hxml') && entry.name !== 'extraParams.hxml')
    .map(({ name }) => name)
    .sort((a, b) => rank(a) - rank(b) || byCodeUnit(a, b));
}
