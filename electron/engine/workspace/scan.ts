import type { Dirent } from 'node:fs';
import { join } from 'node:path';
import type { ScanResult } from '../../../shared/contract/home';
import { cancelled, HaftError } from '../../../shared/errors';
import { count } from '../../../shared/format';
import { formatOf, toolOf } from '../formats';
import { isBuildFile } from '../formats/build-files';
import { hmmName } from '../formats/hmm';
import { manifestName } from '../formats/manifest';
import { otherFrameworkIn } from '../formats/other-frameworks';
import { haxercName } from '../project/haxerc';
import { maskName } from '../project/mask';
import type { Context } from '../storage/context';
import { knownProjects, rememberProject } from '../storage/known-projects';
import type { Job } from '../system/job';
import { pacer } from '../system/pace';
import { entriesOf, isFolder, namesIn, realPath } from '../system/paths';

/** What makes a folder a project: pins of its own, a framework's project file, or only an hxml file or a manifest. */
type Sign = 'pins' | 'framework' | 'plain';

interface Visit {
  folder: string;
  /** The sign of the nearest project above it. */
  inside?: Sign;
  /** It lies in a project's folder for other people's code. */
  isVendored?: boolean;
}

const neverEntered = /^(\..*|node_modules|bower_components|haxe_libraries|__pycache__|AppData|\$RECYCLE\.BIN)$/i;
const output = /^(bin|build|dist|dump|export|obj|out|output|target|templates?)$/i;
const vendoring =
  /^(libs?|libraries|haxelibs?|deps|dependencies|vendor|externals?|(sub)?modules|(third|3rd)[-_]?party)$/i;
const reportIntervalMilliseconds = 100;

/** A haxelib repository or one library of it, a compiler, lix's own folder, or any cache that says it is one. */
function isToolsFolder(names: ReadonlySet<string>): boolean {
  const has = (...wanted: string[]) => wanted.some((name) => names.has(name));
  return (
    has('.repo-version', '.current', 'CACHEDIR.TAG') ||
    (has('.dev') && names.size <= 3 && !has(haxercName)) ||
    (has('std') && has('haxe', 'haxe.exe')) ||
    (has('versions') && has('haxe_libraries') && has('neko', 'haxelib', 'downloads'))
  );
}

function signOf(folder: string, entries: readonly Dirent[], names: ReadonlySet<string>): Sign | undefined {
  if ([haxercName, hmmName, maskName].some((name) => names.has(name))) return 'pins';
  const builds = entries.filter(
    (entry) =>
      !entry.isDirectory() &&
      formatOf(entry.name)?.isUsual?.(entry.name) !== false &&
      isBuildFile(join(folder, entry.name)),
  );
  if (builds.some(({ name }) => toolOf(name)) || otherFrameworkIn(folder)) return 'framework';
  return builds.length > 0 || names.has(manifestName) ? 'plain' : undefined;
}

export function isProjectFolder(folder: string): boolean {
  return signOf(folder, entriesOf(folder), new Set(namesIn(folder))) !== undefined;
}

/** Inside a project, most build files are its own: those of its tests, tools and samples. */
const standsAlone = (sign: Sign, { inside }: Visit, names: ReadonlySet<string>) =>
  !inside || sign === 'pins' || names.has('.git') || (sign === 'framework' && inside === 'plain');

/** Finds the Haxe projects under a folder. It reads only listings and project files, and follows no link. */
export async function findProjects(
  { layout, host }: Context,
  root: string,
  { signal, report }: Job,
): Promise<string[]> {
  const shunned = new Set(
    [layout.root, layout.cache, layout.haftHome, host.env.HAXELIB_PATH].flatMap((path) => (path ? realPath(path) : [])),
  );
  if (host.platform === 'darwin') shunned.add(join(host.home, 'Library'));
  const found: string[] = [];
  const places: Visit[] = [{ folder: root }];
  const pace = pacer();
  let [files, reportedAt] = [0, 0];
  for (let place = places.pop(); place; place = places.pop()) {
    await pace();
    if (signal.aborted) throw cancelled();
    const { folder } = place;
    const entries = shunned.has(folder) ? [] : entriesOf(folder);
    const names = new Set(entries.map(({ name }) => name));
    files += entries.length;
    const isSubmodule = place.inside && entries.some((entry) => entry.name === '.git' && entry.isFile());
    if (isToolsFolder(names) || (names.has(manifestName) && (place.isVendored || isSubmodule))) continue;

    const sign = signOf(folder, entries, names);
    const isProject = sign && standsAlone(sign, place, names);
    if (isProject) found.push(folder);
    // One stray hxml file at the top must not make everything below it a part of one project.
    const isStray =
      folder === root && sign === 'plain' && !['.git', 'src', 'source', manifestName].some((name) => names.has(name));
    const inside = isProject && !isStray ? sign : place.inside;
    for (const entry of entries) {
      const { name } = entry;
      if (!entry.isDirectory() || neverEntered.test(name) || ((inside || isProject) && output.test(name))) continue;
      places.push({
        folder: join(folder, name),
        inside,
        isVendored: place.isVendored || (inside && vendoring.test(name)),
      });
    }
    if (Date.now() - reportedAt < reportIntervalMilliseconds) continue;
    reportedAt = Date.now();
    report?.(`${count(found.length, 'project')} among ${count(files, 'file')}`);
  }
  return found.sort();
}

/** Adds every Haxe project under a folder to the known ones. A cancelled scan adds none. */
export async function scanForProjects(context: Context, folder: string, job: Job): Promise<ScanResult> {
  if (!isFolder(folder))
    throw new HaftError('not-a-folder', `${folder} is not a folder.`, 'Name the folder that holds your projects.');
  const found = await findProjects(context, realPath(folder), job);
  const known = new Set(knownProjects(context.layout).map(({ path }) => path));
  const added = found.filter((project) => !known.has(project));
  for (const project of added) rememberProject({ layout: context.layout, folder: project });
  return { found, added };
}
