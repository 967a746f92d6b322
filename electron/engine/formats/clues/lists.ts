import { join } from 'node:path';
import { toFailure } from '../../../../shared/errors';
import type { JsonObject } from '../../system/json';
import { isJsonObject, parseJsonObject } from '../../system/json';
import { isFile } from '../../system/paths';
import type { Description, Reading } from '../description';
import { blankDescription } from '../description';
import type { Element } from '../lime/xml';
import { parseHaxeXml } from '../lime/xml';
import type { Clue, ClueSource } from './clue';
import { compilerName, exactVersion, gitVersion } from './clue';

// Lists of a project's libraries, which its own installer reads. Like hmm.json, they say what is to be pinned.

const textOf = (value: unknown) => (typeof value === 'string' && value.trim()) || undefined;
const objectsIn = (value: unknown) => (Array.isArray(value) ? value.filter(isJsonObject) : []);

function packagesIn(list: unknown, isOptional: boolean): Omit<Clue, 'by'>[] {
  return objectsIn(list).flatMap(({ name, version, link, branch, dir, dependencies }) => {
    const url = textOf(link);
    const own = { name: textOf(name) ?? '', subfolder: textOf(dir), isOptional };
    return [
      { ...own, version: url ? gitVersion(url, textOf(branch)) : exactVersion(version) },
      ...packagesIn(dependencies, isOptional),
    ];
  });
}

/** Its first format is a plain list, and the later one has profiles. */
const hxpkg: ClueSource = {
  matches: (path) => path === '.hxpkg',
  read: (text, file) =>
    objectsIn(parseJsonObject(`{"entries":${text}\n}`, file).entries).flatMap((entry) =>
      entry.pkgs ? packagesIn(entry.pkgs, entry.profile !== 'default') : packagesIn([entry], false),
    ),
};

function librariesIn({ children }: Element, isOptional: boolean): Omit<Clue, 'by'>[] {
  return children.flatMap((child) => {
    const [name = '', version, url, ref] = ['name', 'version', 'url', 'ref'].map((key) => child.attributes.get(key));
    if (child.name === 'lib') return { name, version: exactVersion(version), isOptional };
    if (child.name === 'git' && url) return { name, version: gitVersion(url, ref), isOptional };
    return librariesIn(child, true);
  });
}

const libsXml: ClueSource = {
  matches: (path) => /^(building\/)?libs\.xml$/.test(path),
  read: (text, file) => librariesIn(parseHaxeXml(text, file), false),
};

const packageJson: ClueSource = {
  matches: (path) => path === 'package.json',
  read(text, file) {
    const { haxeDependencies } = text.includes('haxeDependencies') ? parseJsonObject(text, file) : ({} as JsonObject);
    return Object.entries(isJsonObject(haxeDependencies) ? haxeDependencies : {})
      .filter(([name]) => name !== 'haxelib' && name !== 'neko')
      .map(([name, wanted]) => {
        const [, url, ref] = /^(?:git\+)?(\w+:\/\/[^#]+)#?(.*)$/.exec(String(wanted)) ?? [];
        return { name, version: url ? gitVersion(url, ref) : exactVersion(wanted) };
      });
  },
};

export const listSources = [hxpkg, libsXml, packageJson];
export const listPaths = ['.hxpkg', 'libs.xml', 'building/libs.xml', 'package.json'];

/** The lists that a project has, each as the description of a file that builds nothing. */
export function describeLists({ place, read }: Reading): Description[] {
  return listPaths.flatMap((path) => {
    const file = join(place.folder, path);
    const source = listSources.find(({ matches }) => matches(path));
    if (!source || !isFile(file)) return [];
    const description = blankDescription('list', file);
    try {
      const clues = source.read(read(file) ?? '', file).filter(({ name }) => name && name !== compilerName);
      description.libraries = clues.filter(({ isOptional }) => !isOptional).map((clue) => ({ ...clue, by: file }));
    } catch (error) {
      description.problems.push({ file, failure: toFailure(error) });
    }
    return description;
  });
}
