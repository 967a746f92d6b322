import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Failure } from '../../../../shared/errors';
import { count, listSome } from '../../../../shared/format';
import { formatPlace } from '../../../../shared/problems/place';
import type { Problem } from '../../../../shared/problems/reader';
import { projectFileName } from '../../../../shared/project-file';
import { firstError, tryBuild } from '../../build/trials/try-build';
import { manifestName, readManifest } from '../../formats/manifest';
import { linkedPinText } from '../../graph/pins/pin-text';
import { planAddition } from '../../plan/add';
import { Draft } from '../../plan/draft';
import { haxercName } from '../../project/haxerc';
import type { Scope } from '../../project/scope';
import { filesInMemory, ProjectState } from '../../project/state';
import { registryOf } from '../../sources/registry';
import type { Context } from '../../storage/context';
import type { Job } from '../../system/job';
import { withForwardSlashes } from '../../system/paths';
import { fromRoot } from '../../system/shown-path';
import { readText } from '../../system/text';
import { filesBelow, matcherOf } from '../zip';
import { refusal } from './manifest-rules';

/** Those that need no library of their own, the likeliest first. */
const targets = ['interp', 'js', 'neko', 'cpp', 'hl', 'swf', 'php', 'python', 'lua'];

const isMissing = /not found|does not define|Unknown identifier|Unexpected|Expected|Missing|Unterminated/;

interface Module {
  name: string;
  files: string[];
  text: string;
}

/** The modules on a class path. A file that declares another package, such as a sample's, is none. */
function modulesIn(classPath: string, isUnchecked: (name: string) => boolean): Module[] {
  const modules = new Map<string, Module>();
  for (const path of filesBelow(classPath)) {
    const [, folders, type] = /^((?:[a-z_]\w*\/)*)([A-Z]\w*)(?:\.\w+)?\.hx$/.exec(path) ?? [];
    if (folders === undefined) continue;
    const file = join(classPath, path);
    const text = (readText(file) ?? '').replace(/\/\/.*|\/\*[\s\S]*?\*\//g, '');
    const name = folders.replaceAll('/', '.') + type;
    const pack = /^\s*package\s+([\w.]+)\s*;/m.exec(text)?.[1];
    if ((pack ? `${pack}.${type}` : type) !== name || isUnchecked(name)) continue;
    const known = modules.get(name);
    modules.set(name, { name, files: [...(known?.files ?? []), file], text: (known?.text ?? '') + text });
  }
  return [...modules.values()];
}

/** The module of a file, and all that name it in turn. */
function leadingTo(file: string | undefined, modules: Module[]): Set<Module> {
  const found = new Set(modules.filter(({ files }) => files.includes(file ?? '')));
  for (const { name } of found) {
    const named = new RegExp(`\\b${name.split('.').at(-1)}\\b`);
    for (const other of modules) if (named.test(other.text)) found.add(other);
  }
  return found;
}

/** A project's state with nothing pinned but the unpacked library, and what its manifest declares, from the registry. */
async function stateOfUser(
  context: Context,
  scope: Scope,
  root: string,
  registry: string,
  job: Job,
): Promise<ProjectState> {
  const manifest = readManifest(root);
  const { name = 'library', dependencies } = manifest;
  const haxerc = Buffer.from(JSON.stringify({ version: scope.version, resolveLibs: 'scoped' }));
  const blank = new ProjectState(
    scope.folder,
    filesInMemory([], () => undefined),
  ).with(haxercName, haxerc);
  const draft = new Draft(context, { ...scope, resolveLibs: 'scoped' }, job, blank);
  const libraries = Object.entries(dependencies).map(([needed, wanted]) => ({
    source: `haxelib:${needed}${wanted && `#${wanted}`}`,
  }));
  const isUsual = registry === registryOf(context);
  if (libraries.length > 0)
    await planAddition(draft, { kind: 'add', libraries, registry: isUsual ? undefined : registry });
  draft.setPin(name, linkedPinText(name, withForwardSlashes(root), manifest, true));
  return draft.state;
}

export interface CompileCheck {
  scope: Scope;
  /** The zip's contents. */
  root: string;
  /** An empty folder. */
  cwd: string;
  registry: string;
  unchecked: readonly string[];
  warn(text: string): void;
}

/** Compiles a release as its users will. Some modules are for one target only, so each has to pass on any one. */
export async function compileRelease(context: Context, check: CompileCheck, job: Job): Promise<Failure | undefined> {
  const { scope, root, cwd, registry, unchecked, warn } = check;
  const { name = '', classPath, isRunnable } = readManifest(root);
  const isUnchecked = matcherOf(unchecked.map((pattern) => pattern.replaceAll('.', '/')));
  const all = modulesIn(join(root, classPath), (module) => isUnchecked(module.replaceAll('.', '/')));
  if (all.length === 0 && !isRunnable && unchecked.length === 0)
    return refusal(
      `The zip has no module on its class path, "${classPath}".`,
      `Set "classPath" in ${manifestName} to the folder of its packages.`,
    );
  const state = await stateOfUser(context, scope, root, registry, job);
  const file = join(cwd, 'release.hxml');
  const compile = (modules: Module[], target: string) => {
    const flag = target === 'interp' ? '--interp' : `-${target} out/${target}.${target}`;
    writeFileSync(file, [`-lib ${name}`, flag, '--no-output', ...modules.map((module) => module.name)].join('\n'));
    return tryBuild(context, { scope, state, request: { file, cwd } }, { signal: job.signal, log: () => undefined });
  };
  const failureAmong = async (modules: Module[]): Promise<Failure | undefined> => {
    const errors: Problem[] = [];
    for (const target of targets) {
      const verdict = await compile(modules, target);
      const error = firstError(verdict);
      if (!error) job.log('step', `${count(modules.length, 'module')} compiled for ${target}`);
      if (!error || verdict.failure) return verdict.failure;
      errors.push(error);
    }
    const apart = errors
      .map(({ place }) => leadingTo(place?.file, modules))
      .find(({ size }) => size > 0 && size < modules.length);
    if (apart) return (await failureAmong([...apart])) ?? failureAmong(modules.filter((module) => !apart.has(module)));
    // What most targets say is less likely to be only a matter of the target.
    const timesSaid = ({ message }: Problem) => errors.filter((other) => other.message === message).length;
    const { message, place } = [...errors].sort((a, b) => timesSaid(b) - timesSaid(a))[0] as Problem;
    const where = place ? `${formatPlace({ ...place, file: fromRoot(root, place.file) })}: ` : '';
    const said = `${where}${message.split('\n')[0]}`;
    // A build types macro code only when it is called, so a slip there need not reach any user.
    const isInMacros = modules.some(
      ({ files, text }) => files.includes(place?.file ?? '') && /#if\s*\(?macro\b/.test(text),
    );
    if (isInMacros && !isMissing.test(message) && modules.length < all.length)
      return void warn(`${listSome(modules.map((module) => module.name))} could not be checked: ${said}`);
    return {
      code: 'release-broken',
      message: `With only its declared dependencies, the zip compiles for no target: ${said}`,
      hint: `Declare a library with \`haft add NAME --to ${manifestName}\`, or add a missing file to git. A module for an optional library goes under \`publish.unchecked\` in ${projectFileName}.`,
    };
  };
  return all.length > 0 ? failureAmong(all) : undefined;
}
