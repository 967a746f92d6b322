import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { HaftError } from '../../../../shared/errors';
import { librariesIn, parseHxml, refuseConflictMarkers, takesValue } from '../../../../shared/hxml';
import { isJsonObject, parseJsonObject } from '../../system/json';
import { isLimeProject } from './snapshot';

export interface Need {
  name: string;
  /** An exact version, or a source such as `git:URL`. */
  version?: string;
}

/** What a build file asks for. */
export interface Needs {
  libraries: Need[];
  /** Other hxml files, as written. */
  includes: string[];
  /** The library that builds this kind of file, which the file itself need not name. */
  tool?: string;
}

function hxmlNeeds(text: string, file: string): Needs {
  const all = parseHxml(text, file);
  const run = all.findIndex(({ word }) => word === '--run');
  const lines = run < 0 ? all : all.slice(0, run);
  const isValue = (index: number) => lines[index - 1]?.value === undefined && takesValue(lines[index - 1]?.word ?? '');
  const includes = lines.filter(
    ({ word, value }, index) => value === undefined && word.endsWith('.hxml') && !isValue(index),
  );
  return { libraries: librariesIn(lines), includes: includes.map(({ word }) => word) };
}

function parseXml(text: string, file: string): unknown {
  refuseConflictMarkers(text, file);
  const refuse = (place: string, cause: string) =>
    new HaftError('bad-xml', `${place} is not valid XML: ${cause}`, 'Mend the file in an editor.');
  const verdict = XMLValidator.validate(text.trimStart(), { allowBooleanAttributes: true });
  // Lime's own parser lets a bare & through.
  if (verdict !== true && !verdict.err.msg.includes("'&'"))
    throw refuse(`${file}:${verdict.err.line}`, verdict.err.msg);
  try {
    return new XMLParser({ ignoreAttributes: false, attributeNamePrefix: '@', processEntities: false }).parse(text);
  } catch (error) {
    throw refuse(file, (error as Error).message);
  }
}

function limeNeeds(text: string, file: string): Need[] {
  const needs: Need[] = [];
  const elements = [parseXml(text, file)];
  for (const element of elements) {
    for (const [tag, content] of Object.entries(isJsonObject(element) ? element : {})) {
      for (const child of [content].flat().filter(isJsonObject)) {
        if (tag !== 'haxelib') elements.push(child);
        else if (typeof child['@name'] === 'string')
          needs.push({ name: child['@name'], version: String(child['@version'] ?? '') || undefined });
      }
    }
  }
  return needs;
}

export function manifestNeeds(dependencies: unknown): Need[] {
  return Object.entries(isJsonObject(dependencies) ? dependencies : {}).map(([name, wanted]) => {
    const version = typeof wanted === 'string' ? wanted.trim() : '';
    return { name, version: version === '' || version === '*' ? undefined : version };
  });
}

/** A Flow project is JSON with unquoted keys, so only its one flat `dependencies` block is read. */
function flowNeeds(text: string): Need[] {
  const block = /\bdependencies["']?\s*:\s*\{([^{}]*)\}/.exec(text)?.[1]?.replace(/\/\/.*/g, '') ?? '';
  return manifestNeeds(
    Object.fromEntries(
      [...block.matchAll(/([\w.-]{1,200})["']?\s*:\s*["']([^"']*)["']/g)].map(([, name, version]) => [name, version]),
    ),
  );
}

export function needsOf(path: string, text: string): Needs {
  if (path.endsWith('.hxml')) return hxmlNeeds(text, path);
  if (isLimeProject(path)) {
    const tool = /<app\b/.test(text) ? (/\.nmml$/i.test(path) ? 'nme' : 'lime') : undefined;
    return { libraries: limeNeeds(text, path), includes: [], tool };
  }
  if (path.endsWith('.flow')) return { libraries: flowNeeds(text), includes: [], tool: 'flow' };
  return {
    libraries: manifestNeeds(parseJsonObject(text, path).dependencies),
    includes: [],
  };
}
