import { dirname, join, resolve } from 'node:path';
import { XMLParser } from 'fast-xml-parser';
import { pinFolderName } from '../../../../shared/pins/pin';
import { pinStatuses } from '../../libraries/pins/pin-status';
import { classPathsOf } from '../../project/arguments/resolve';
import { isDescription, targetOf } from '../../project/arguments/target';
import { haxeSources } from '../../project/haxe-sources';
import { haxercName } from '../../project/scope/haxerc';
import type { Scope } from '../../project/scope/scope';
import { ancestors, isFolder, isInside } from '../../system/paths';
import { readText } from '../../system/text';
import { isOwnFolder, type WalkRules, walk } from '../../system/walk';
import { type BuildRequest, sectionsOf } from '../choice/targets';
import { frameworkOf } from '../frameworks/frameworks';

/** Absolute paths. */
interface Inputs {
  classPaths: string[];
  /** Files, and folders of which every file counts. */
  others: string[];
  outputs: string[];
}

function hxmlInputs(scope: Scope, request: BuildRequest): Inputs {
  const read = new Set<string>();
  const inputs: Inputs = { classPaths: [], others: [], outputs: [] };
  try {
    for (const section of sectionsOf(scope, request, read)) {
      const { cwd, options } = section;
      const { output } = targetOf(section);
      inputs.classPaths.push(cwd, ...classPathsOf(section).map(({ path }) => path));
      inputs.outputs.push(join(cwd, 'dump'), ...(output ? [output, `${output}.map`] : []));
      for (const option of options) {
        const path = resolve(cwd, option.value?.replace(/@[^@]*$/, '') ?? '');
        if (/^(-r|--?resource)$/.test(option.text)) inputs.others.push(path);
        if (isDescription(option)) inputs.outputs.push(path);
      }
    }
  } catch (error) {
    // The build reports it. Whatever was read so far, and the file that is missing, may mend it.
    const missing = /(?:^|: )((?:(?!: ).)+\.hxml) does not exist/.exec(String((error as Error).message))?.[1];
    inputs.classPaths.push(request.cwd);
    if (missing) read.add(missing);
  }
  return { ...inputs, others: [...inputs.others, ...read] };
}

/** The `path` or `name` of each element with this tag, at any depth. */
function pathsInXml(file: string): (...tags: string[]) => string[] {
  const found: [tag: string, path: string][] = [];
  const updateTag = (tag: string, _: unknown, { path, name }: Record<string, unknown> = {}) => {
    const given = tag === 'app' ? path : (path ?? name);
    if (typeof given === 'string') found.push([tag, resolve(dirname(file), given)]);
    return tag;
  };
  try {
    const options = { ignoreAttributes: false, attributeNamePrefix: '', processEntities: false, updateTag };
    new XMLParser(options).parse(readText(file) ?? '');
  } catch {
    // Lime reports it.
  }
  return (...tags) => found.flatMap(([tag, path]) => (tags.includes(tag) ? path : []));
}

function frameworkInputs(scope: Scope, { file, cwd }: BuildRequest): Inputs {
  const paths = pathsInXml(file);
  const linked = pinStatuses(scope).flatMap(({ state, classPaths }) => (state === 'linked' ? classPaths : []));
  return {
    classPaths: [cwd, ...paths('source', 'classpath'), ...linked],
    others: [join(cwd, 'assets'), ...paths('assets', 'include', 'template')],
    outputs: [...['bin', 'export', 'Export'].map((name) => join(cwd, name)), ...paths('app')],
  };
}

const isEditorLitter = (name: string) => /^[.#]|(~|\.sw[a-p]|\.tmp|\.bak|___jb_\w+___)$|^\d+$/.test(name);

/** The files whose change calls for a build, and the folders in which such a change, or a new file, would show. */
export function watchedBy(scope: Scope, request: BuildRequest, extraPaths: readonly string[]) {
  const inputs = frameworkOf(request.file) ? frameworkInputs(scope, request) : hxmlInputs(scope, request);
  const outputs = inputs.outputs.filter((output) => !isInside(output, request.cwd));
  const counts = (path: string) => ![scope.layout.cache, ...outputs].some((folder) => isInside(folder, path));
  const everyFile: WalkRules = { enters: isOwnFolder, takes: (name) => !isEditorLitter(name) };
  const files = new Set<string>();
  const folders = new Set<string>();
  const add = (path: string, { enters, takes }: WalkRules) => {
    if (!counts(path)) return;
    // The nearest folder that exists tells when the rest appears.
    folders.add(ancestors(dirname(path)).find(isFolder) ?? path);
    if (!isFolder(path)) return void files.add(path);
    const found = walk(path, {
      enters: (name, folder) => enters(name, folder) && !outputs.includes(folder),
      takes: (name, file) => takes(name, file) && !outputs.includes(file),
    });
    for (const file of found.files) files.add(file);
    for (const folder of found.folders) folders.add(folder);
  };
  // Macros read other files beside the sources. Around the working folder, though, those are logs and the like.
  for (const path of new Set(inputs.classPaths)) add(path, isInside(path, request.cwd) ? haxeSources : everyFile);
  const own = [request.file, join(scope.folder, haxercName), join(scope.folder, pinFolderName)];
  for (const path of new Set([...own, ...inputs.others, ...extraPaths])) add(path, everyFile);
  return { files: [...files], folders: [...folders] };
}
