import { join, resolve } from 'node:path';
import { errorCode, orElse, toFailure } from '../../../../shared/errors';
import { libraryWords, parseLibraryReference } from '../../../../shared/hxml';
import { memoize } from '../../../../shared/memoize';
import { nameKey } from '../../../../shared/pins/pin';
import { isFile } from '../../system/paths';
import type { BuildRequest, Description, Format, Need, Reading } from '../description';
import { manifestName, parseManifest } from '../manifest';
import { completionFileOf, desktopTarget, mobileTargets } from '../tool-targets';
import { Pass, type PassOptions } from './pass';
import { definesFor, everyTarget, hostFor } from './targets';
import { type Element, parseHaxeXml } from './xml';

/** Whether Lime has built one target into this folder. */
export const isLimeOutput = (folder: string): boolean => isFile(join(folder, 'haxe', 'ApplicationMain.hx'));

/** Lime's rule: a version in a project file is the start of the library's, and `*` stands for anything. */
export const matchesLimeVersion = (wanted: string, version: string): boolean =>
  new RegExp(`^${wanted.replace(/[^\w*]/g, '\\$&').replace(/\*+/g, '.*')}`, 'i').test(version);

const isForBrowser = (defines: Map<string, string> | undefined) =>
  Boolean(defines?.has('webassembly') || (defines?.has('html5') && !defines.has('electron')));

/** Whether Lime would run this target by starting a web server. */
export const isLimeBrowserTarget = (request: BuildRequest, platform: NodeJS.Platform): boolean =>
  isForBrowser(definesFor(request, desktopTarget(platform)));

/** Each file is parsed once, however many targets read it. One that is broken counts as empty. */
function parser({ problems }: Description, { read }: Reading): PassOptions['parse'] {
  return memoize((file: string): Element | undefined => {
    try {
      const text = read(file);
      return text === undefined ? undefined : parseHaxeXml(text, file);
    } catch (error) {
      if (errorCode(error) === 'not-a-file') return undefined;
      problems.push({ file, failure: toFailure(error) });
      return { name: '', attributes: new Map(), children: [] };
    }
  });
}

/** One need for each that any pass met. It keeps its condition unless every target has it. */
function mergedNeeds(ofTargets: Need[][], others: Need[]): Need[] {
  const isEverywhere = (key: string) => ofTargets.every((needs) => needs.some(({ name }) => nameKey(name) === key));
  const met = new Set(ofTargets.flat().map(({ name }) => nameKey(name)));
  const all = [...ofTargets.flat(), ...others.filter(({ name }) => !met.has(nameKey(name)))];
  const distinct = new Map(all.map((need) => [JSON.stringify([need.name, need.version, need.local, need.by]), need]));
  return [...distinct.values()].map((need) => ({
    ...need,
    condition: isEverywhere(nameKey(need.name)) ? undefined : (need.condition ?? 'for some targets'),
  }));
}

/** A project.hxp is a program, so only its header can be read. */
function describeProgram(description: Description, { file, cwd }: BuildRequest, text: string): void {
  const asked = [...text.matchAll(/^@:compiler\(["']--?(?:lib|library|L) ([^"']+)/gm)]
    .flatMap(([, value = '']) => libraryWords(value))
    .flatMap((word) => parseLibraryReference(word) ?? []);
  description.libraries.push(
    { name: 'hxp', by: file, isImplied: true },
    ...asked.map((need) => ({ ...need, by: file })),
  );
  description.isProgram = true;
  description.setsEnvironment = /\b(setenv|putEnv|environment)\b/.test(text);
  description.unknown.push(`what the program ${file} needs, reads and writes`);
  description.inputs.push(...['assets', 'Assets'].map((name) => join(cwd, name)));
  description.classPaths.push(...['source', 'Source', 'src'].map((name) => join(cwd, name)));
  description.outputs.push(...['bin', 'export', 'Export'].map((name) => join(cwd, name)));
}

const describeLime: Format['describe'] = (description, request, reading) => {
  const { file, cwd, target } = request;
  const { platform } = reading;
  const desktop = desktopTarget(platform);
  const definesOfTargets = target
    ? [definesFor(request, desktop)]
    : everyTarget.map((each) => definesFor({ ...request, target: each }, hostFor(each, platform)));
  description.targets = [
    'html5',
    desktop,
    'hl',
    'neko',
    ...mobileTargets(platform),
    'flash',
    'air',
    'electron',
    'webassembly',
  ];
  description.classPaths.push(cwd);
  description.outputs.push(completionFileOf(file));

  if (/\.hxp$/i.test(file)) {
    description.builds = true;
    describeProgram(description, request, reading.read(file) ?? '');
  } else {
    const parse = parser(description, reading);
    const manifestIn = memoize((folder: string) => {
      const manifest = join(folder, manifestName);
      return orElse(() => parseManifest(reading.read(manifest) ?? '{}', manifest), undefined);
    });
    const passes = definesOfTargets.map((defines) => new Pass(description, reading, { defines, parse, manifestIn }));
    const withAnyDefine = target ? [] : new Pass(description, reading, { parse, manifestIn }).needs;
    description.libraries = mergedNeeds(
      passes.map(({ needs }) => needs),
      withAnyDefine,
    );
    description.builds = passes.some(({ hasApp }) => hasApp);
    description.problems = [...new Map(description.problems.map((own) => [own.failure.message, own])).values()];
    for (const [index, { output, html5Folder }] of passes.entries()) {
      const folder = resolve(cwd, output);
      description.outputs.push(folder);
      const defines = definesOfTargets[index];
      if (isForBrowser(defines))
        description.site ??= join(folder, defines?.has('html5') ? html5Folder : 'webassembly', 'bin');
    }
  }
  if (!description.builds) return;
  description.libraries.push({ name: 'lime', by: file, isImplied: true });
  if (definesOfTargets.some((defines) => defines.has('cpp')))
    description.libraries.push({ name: 'hxcpp', by: file, isImplied: true, condition: target ? undefined : 'if cpp' });
};

export const limeFormat: Format = {
  kind: 'lime',
  matches: (name) => /\.(lime|xml|hxp|nmml)$/i.test(name),
  isUsual: (name) => /\.(lime|nmml)$|^(project|application|build|include)\.xml$|^project\.hxp$/i.test(name),
  recognizes: (name, text) => !/\.xml$/i.test(name) || /<\s*(app|haxelib)\s|<(include|source)\s+path=/.test(text()),
  isBuild: true,
  isPart: (name) => /^include\./i.test(name),
  tool: 'lime',
  describe: describeLime,
};
