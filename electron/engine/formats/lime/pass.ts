import { dirname, join, resolve } from 'node:path';
import { HaftError, toFailure } from '../../../../shared/errors';
import { classPathFlags, libraryFlags, libraryWords, parseLibraryReference } from '../../../../shared/hxml';
import type { Description, Need, Reading } from '../description';
import type { parseManifest } from '../manifest';
import { conditionsOf, type Names, substitute, type Verdict, verdictOn } from './conditions';
import type { Element } from './xml';

const includeNames = ['include.lime', 'include.nmml', 'include.xml'];
const mostIncludes = 2000;
/** Includes multiply, and the largest real projects have a few thousand. */
const mostElements = 50_000;
const inputElements = ['icon', 'launchImage', 'launchStoryboard', 'splashscreen', 'splashScreen', 'templatePath'];

/** Where in the files an element stands. */
interface Spot {
  file: string;
  /** The files that are open around it. */
  within: string[];
  via?: string;
  names: Names;
  conditions: string[];
  isCertain: boolean;
}

export interface PassOptions {
  /** What Lime defines for the target. Without them, any define that the project's own files ask about may be given. */
  defines?: Map<string, string>;
  parse(file: string): Element | undefined;
  manifestIn(folder: string): ReturnType<typeof parseManifest> | undefined;
}

/** One reading of a Lime project file, in Lime's own order, since each element may depend on those before it. */
export class Pass {
  readonly needs: Need[] = [];
  output = 'bin';
  html5Folder = 'html5';
  hasApp = false;
  private readonly uncertain = new Set<string>();
  private readonly localFolders = new Map<string, string>();
  private includeCount = 0;
  private elementCount = 0;

  constructor(
    private readonly description: Description,
    private readonly reading: Reading,
    private readonly options: PassOptions,
  ) {
    const { file } = description;
    const { env, version = '' } = reading.place;
    const haxe = { haxe: version, haxe_ver: version, [`haxe${version.split('.')[0]}`]: '1' };
    const given = Object.entries({ ...env, ...haxe, projectDirectory: dirname(file) });
    const environment = new Map(given.flatMap(([name, value]) => (value ? [[name, value] as const] : [])));
    environment.set('project.workingDirectory', dirname(file));
    const names = { defines: new Map(options.defines), environment, folderOf: () => '' };
    this.readFile({ file, within: [file], names, conditions: [], isCertain: true });
  }

  private readFile(start: Spot): void {
    const folderOf = (name: string) => this.need(start, { name }) ?? name;
    const spot = { ...start, names: { ...start.names, folderOf } };
    const root = this.options.parse(spot.file);
    if (root) this.readChildren(root, spot);
  }

  private readChildren(parent: Element, outer: Spot, visit = this.readElement): void {
    const { names, via } = outer;
    const judge = (name: string): Verdict => {
      if (name === 'build' || names.defines.has(name) || names.environment.has(name))
        return this.uncertain.has(name) && !via ? 'maybe' : 'yes';
      return this.options.defines || via || name === 'setup' ? 'no' : 'maybe';
    };
    this.elementCount += parent.children.length;
    if (this.elementCount > mostElements) {
      const message = `${this.description.file} and its includes have more than ${mostElements} elements.`;
      throw new HaftError('too-large', message, 'Include fewer files.');
    }
    for (const element of parent.children) {
      const verdict = verdictOn(element, names, judge);
      const conditions = [...outer.conditions, ...conditionsOf(element)];
      if (verdict !== 'no') visit(element, { ...outer, conditions, isCertain: outer.isCertain && verdict === 'yes' });
    }
  }

  private readonly readElement = (element: Element, spot: Spot): void => {
    const { description } = this;
    const text = (key: string) => this.textOf(element, key, spot);
    const paths = (key = element.attributes.has('path') ? 'path' : 'name') => this.pathsOf(text(key), spot);
    const is = (...names: string[]) => names.includes(element.name);
    if (is('section')) this.readChildren(element, spot);
    else if (is('set', 'define', 'setenv', 'unset', 'undefine')) this.readDefine(element, spot);
    else if (is('haxelib')) this.readHaxelib(element, spot);
    else if (is('include')) this.readInclude(element, spot);
    else if (is('assets', 'template')) this.readAssets(element, spot);
    else if (is('source', 'classpath')) description.classPaths.push(...paths());
    else if (is('module')) description.classPaths.push(...paths('source'));
    else if (is('dependency', 'library', 'swf', 'java')) description.inputs.push(...paths('path'));
    else if (is(...inputElements)) description.inputs.push(...paths());
    else if (is('ndll') && text('haxelib')) this.need(spot, { name: text('haxelib') ?? '' });
    else if (is('haxeflag', 'compilerflag')) this.readFlag(`${text('name') ?? ''} ${text('value') ?? ''}`.trim(), spot);
    else if (is('prebuild', 'postbuild')) description.unknown.push(`what <${element.name}> in ${spot.file} does`);
    else if (is('config:html5')) this.html5Folder = text('output-directory') ?? this.html5Folder;
    else if (is('app', 'output')) {
      this.hasApp ||= !spot.via;
      this.output = paths('path')[0] ?? this.output;
    }
  };

  private readDefine(element: Element, spot: Spot): void {
    const { defines, environment } = spot.names;
    const name = this.textOf(element, 'name', spot) ?? '';
    if (element.name.startsWith('un')) {
      if (spot.isCertain) for (const map of [defines, environment]) map.delete(name);
      else this.uncertain.add(name);
      return;
    }
    const value = this.textOf(element, 'value', spot) ?? (element.name === 'setenv' ? '1' : '');
    if (element.name === 'setenv' && !spot.via) this.description.setsEnvironment = true;
    if (name === 'BUILD_DIR' && element.name === 'set') this.output = value.replaceAll('\\', '/');
    if (spot.isCertain) this.uncertain.delete(name);
    else if (!defines.has(name)) this.uncertain.add(name);
    for (const map of [defines, environment]) map.set(name, value);
  }

  private textOf({ attributes }: Element, key: string, { names }: Spot): string | undefined {
    const written = attributes.get(key);
    return written === undefined ? undefined : substitute(written, names);
  }

  /** Paths count from the file that holds them. */
  private pathsOf(written: string | undefined, { file }: Spot): string[] {
    return written ? [resolve(dirname(file), written.replaceAll('\\', '/'))] : [];
  }

  /** Notes a library, and gives its folder if it is on this machine. */
  private need({ file, via, conditions }: Spot, need: Omit<Need, 'by'>): string | undefined {
    this.needs.push({ ...need, by: file, ...(via && { via }), condition: conditions.join(', ') || undefined });
    return this.localFolders.get(need.name) ?? this.reading.folderOf(need.name);
  }

  private readHaxelib(element: Element, spot: Spot): void {
    const text = (key: string) => this.textOf(element, key, spot) || undefined;
    const [name, path, repository] = [text('name'), text('path')?.replaceAll('\\', '/'), text('repository')];
    if (repository) this.description.repository = resolve(dirname(this.description.file), repository);
    if (repository || !name) return;
    const base = dirname(spot.file);
    if (path) this.localFolders.set(name, resolve(base, path));
    const isOptional = text('optional') === 'true';
    const need = { name, version: text('version'), ...(path && { local: { path, base } }) };
    const folder = this.need(spot, { ...need, ...(isOptional && { isOptional }) });
    if (isOptional && !folder) return;
    const manifest = folder ? this.options.manifestIn(folder) : undefined;
    if (!spot.names.defines.has(name)) spot.names.defines.set(name, manifest?.version ?? need.version ?? '');
    if (!folder) return void this.description.unknown.push(`what the include file of ${name} adds`);
    if (path) this.description.classPaths.push(join(folder, manifest?.classPath ?? ''));
    if (this.include(folder, spot, name)) return;
    if (this.reading.read(join(folder, 'include.hxp')) === undefined) return;
    this.description.unknown.push(`what the program ${join(folder, 'include.hxp')} adds`);
    this.needs.push({ name: 'hxp', by: join(folder, 'include.hxp'), via: name, isImplied: true });
  }

  private readInclude(element: Element, spot: Spot): void {
    const library = this.textOf(element, 'haxelib', spot);
    if (library) {
      const folder = this.need(spot, { name: library });
      return void (folder && this.include(folder, spot, library));
    }
    const written = this.textOf(element, element.attributes.has('path') ? 'path' : 'name', spot);
    const [path] = this.pathsOf(written, spot);
    if (!path) return;
    const file = this.include(path, spot, spot.via);
    if (file) return void this.description.classPaths.push(dirname(file));
    this.description.files.push(path);
    if (element.attributes.has('noerror') || !this.options.defines) return;
    const failure = new HaftError(
      'include-missing',
      `${spot.file} includes ${path}, which is not there.`,
      'Correct that.',
    );
    this.description.problems.push({ file: spot.file, failure: toFailure(failure) });
  }

  /** Reads a file, or the include file of a folder, and gives its path. */
  private include(path: string, spot: Spot, via: string | undefined): string | undefined {
    const candidates = [...includeNames.map((name) => join(path, name)), path];
    const file = candidates.find((candidate) => this.options.parse(candidate));
    if (!file) return undefined;
    this.description.files.push(file);
    if (!via) this.description.includes.push({ from: spot.file, to: file });
    if (spot.within.includes(file) || ++this.includeCount > mostIncludes) return file;
    const names = { ...spot.names, defines: new Map(spot.names.defines) };
    this.readFile({ ...spot, file, within: [...spot.within, file], via, names });
    // Only new names come back out.
    for (const [name, value] of names.defines) if (!spot.names.defines.has(name)) spot.names.defines.set(name, value);
    return file;
  }

  private readAssets(element: Element, spot: Spot): void {
    const library = this.textOf(element, 'haxelib', spot);
    if (library) return void this.need(spot, { name: library });
    const folder = this.textOf(element, 'path', spot);
    if (element.children.length === 0) return void this.description.inputs.push(...this.pathsOf(folder, spot));
    this.readChildren(element, spot, (child) => {
      const name = this.textOf(child, child.attributes.has('name') ? 'name' : 'path', spot);
      if (name) this.description.inputs.push(...this.pathsOf(join(folder ?? '', name), spot));
    });
  }

  private readFlag(line: string, spot: Spot): void {
    const [, flag = '', value = ''] = /^(\S+)\s+(.*)$/s.exec(line) ?? [];
    if (classPathFlags.has(flag)) this.description.classPaths.push(resolve(dirname(this.description.file), value));
    if (!libraryFlags.has(flag)) return;
    for (const library of libraryWords(value).flatMap((word) => parseLibraryReference(word) ?? []))
      this.need(spot, library);
  }
}
