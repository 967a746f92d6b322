import { join } from 'node:path';
import { HaftError } from '../../../shared/errors';
import { isFile } from '../system/paths';

/** Frameworks that bring a compiler and libraries of their own, so that pins do not apply. */
const frameworks = [
  { name: 'Kha', file: 'khafile.js', command: 'node Kha/make.js html5' },
  { name: 'Ceramic', file: 'ceramic.yml', command: 'ceramic clay build web' },
];

export const otherFrameworkIn = (folder: string) => frameworks.find(({ file }) => isFile(join(folder, file)));

export function builtByOthers(folder: string): HaftError | undefined {
  const { name, file, command } = otherFrameworkIn(folder) ?? {};
  if (!name) return undefined;
  return new HaftError(
    'other-framework',
    `${folder} is a ${name} project (${file}), which Haft does not build: ${name} brings its own Haxe and libraries.`,
    `Build it with ${name}'s tool, as in \`${command}\`.`,
  );
}
