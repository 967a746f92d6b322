import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Failure } from '../../../../shared/errors';
import { listSome, listWords } from '../../../../shared/format';
import { lockName } from '../../../../shared/lock';
import { patchFolderOf } from '../../../../shared/pins/patch';
import type { ProjectFile } from '../../../../shared/project-file';
import { projectFileName } from '../../../../shared/project-file';
import { windowsNameFault } from '../../../../shared/windows-names';
import { manifestName } from '../../formats/manifest';
import { baseFileOf } from '../../graph/pins/patches';
import { ProjectState } from '../../project/state';
import type { Context } from '../../storage/context';
import { git } from '../../system/git';
import { repositoryRoot } from '../../system/git-folder';
import type { Host } from '../../system/host';
import type { JsonObject } from '../../system/json';
import { isFile, isFolder, isInside, isReallyInside } from '../../system/paths';
import { fromRoot } from '../../system/shown-path';
import { emptySubmodules } from '../../system/submodules';
import { readText } from '../../system/text';
import { isOwnFolder } from '../../system/walk';
import { secretIn } from '../secrets';
import type { Contents } from '../zip';
import { filesBelow, isHidden, matcherOf } from '../zip';
import { documentationOf, refusal } from './manifest-rules';

/** What a library's users have no use for. */
const isOwnBusiness = (path: string) =>
  isHidden(path) || /(^|\/)haxe_libraries\//.test(path) || [lockName, projectFileName].includes(path);

const usualFile =
  /^((readme|licen[cs]e|copying|notice|change(s|log))(\.\w+)?|extraParams\.hxml|run\.n|include\.xml|ndll\/.*)$/i;

export interface Library {
  /** The folder of its haxelib.json. */
  root: string;
  json: JsonObject;
  classPath: string;
  settings: NonNullable<ProjectFile['publish']>;
}

async function trackedBelow(host: Host, root: string, signal: AbortSignal): Promise<string[] | undefined> {
  if (!repositoryRoot(root)) return undefined;
  const listed = await git(host, ['ls-files', '-z', '--recurse-submodules'], { cwd: root, isOffline: true, signal });
  const paths = listed.split('\0').filter(Boolean);
  return paths.includes(manifestName) ? paths : undefined;
}

/** The list in haft.json; else what git tracks; else the class path and the files that every library has. */
async function choosePaths({ host }: Context, library: Library, signal: AbortSignal) {
  const { root, classPath, json, settings } = library;
  const { files = [] } = settings;
  const listed = files.filter((pattern) => !pattern.startsWith('!'));
  const isLeftOut = matcherOf(files.flatMap((pattern) => (pattern.startsWith('!') ? pattern.slice(1) : [])));
  const isWanted = (path: string) => !isOwnBusiness(path) && !isLeftOut(path);
  const all = filesBelow(root, isOwnFolder).filter((path) => !isOwnBusiness(path));
  const isSource = matcherOf([classPath || '.']);
  const chosen = { paths: [] as string[], failures: [] as Failure[], warnings: [] as string[] };
  if (listed.length > 0) {
    for (const pattern of listed.filter((own) => !all.some(matcherOf([own]))))
      chosen.failures.push(
        refusal(
          `${pattern}, in \`publish.files\`, matches no file that can be published.`,
          `Correct ${projectFileName}.`,
        ),
      );
    return { ...chosen, paths: all.filter(matcherOf(listed)).filter(isWanted) };
  }
  const tracked = await trackedBelow(host, root, signal);
  if (tracked) {
    const known = new Set(tracked);
    const untracked = all.filter(
      (path) =>
        ((path.endsWith('.hx') && isSource(path)) || usualFile.test(path)) && isWanted(path) && !known.has(path),
    );
    if (untracked.length > 0)
      chosen.warnings.push(
        `The zip lacks ${listSome(untracked)}, which git does not track. Add ${untracked.length > 1 ? 'them' : 'it'} to git, or list the files under \`publish.files\` in ${projectFileName}.`,
      );
    for (const folder of emptySubmodules(root).filter((own) => isInside(root, own) && isWanted(fromRoot(root, own))))
      chosen.failures.push(
        refusal(`The submodule ${fromRoot(root, folder)} is empty.`, 'Run `git submodule update --init`.'),
      );
    // git lists a link to a folder as one file.
    const opened = (path: string) =>
      isFolder(join(root, path)) ? filesBelow(join(root, path)).map((own) => `${path}/${own}`) : path;
    return { ...chosen, paths: tracked.flatMap(opened).filter((path) => isWanted(path) && isFile(join(root, path))) };
  }
  chosen.warnings.push(
    `git does not track ${manifestName}, so the zip has only the sources and the usual files. \`publish.files\` in ${projectFileName} can list others.`,
  );
  const documentation = documentationOf(json).map(([path]) => path);
  const isUsual = (path: string) =>
    (classPath ? isSource(path) : path.endsWith('.hx')) || usualFile.test(path) || documentation.includes(path);
  return { ...chosen, paths: all.filter((path) => isUsual(path) && isWanted(path)) };
}

function refusalOfFile(project: string, { root, settings }: Library, path: string): Failure | undefined {
  const file = join(root, path);
  const leaveOut = `leave it out with "!${path}" under \`publish.files\` in ${projectFileName}`;
  if (!isReallyInside(project, file))
    return refusal(`${path} is a link to a file outside the project.`, `Copy it in, or ${leaveOut}.`);
  const fault = path.includes('..') ? 'it has two dots in a row' : path.split('/').map(windowsNameFault).find(Boolean);
  if (fault) return refusal(`${path} could not be installed everywhere, since ${fault}.`, `Rename it, or ${leaveOut}.`);
  if (statSync(file).size < 300 && readFileSync(file, 'latin1').startsWith('version https://git-lfs.'))
    return refusal(`${path} is only a pointer of Git LFS.`, 'Run `git lfs pull`.');
  const secret = !matcherOf(settings.notSecret ?? [])(path) && secretIn(file);
  const hint = `A release cannot be deleted, so ${leaveOut}. If it is harmless, list it under \`publish.notSecret\`.`;
  return secret ? { code: 'secret', message: `${path} ${secret}.`, hint } : undefined;
}

/** What a release holds, with the reasons why some of it must not go out. */
export async function releaseContents(context: Context, project: string, library: Library, signal: AbortSignal) {
  const { paths: chosen, failures, warnings } = await choosePaths(context, library, signal);
  const patched = new ProjectState(project).pins.names().filter((name) => isFile(join(project, baseFileOf(name))));
  const isPatch = (path: string) =>
    patched.some((name) =>
      [patchFolderOf(name), baseFileOf(name)].some((own) => isInside(join(project, own), join(library.root, path))),
    );
  if (patched.length > 0) warnings.push(`Its users will build without your patch of ${listWords(patched)}.`);
  const paths = [...new Set([manifestName, ...chosen.filter((path) => !isPatch(path))])];
  // haxelib's reader of JSON stops at a byte-order mark.
  const isJson = new Set([manifestName, ...documentationOf(library.json).map(([path]) => path)]);
  const sourceOf = (path: string, file = join(library.root, path)) =>
    isJson.has(path) ? Buffer.from(readText(file) ?? '') : file;
  const contents: Contents = new Map(paths.map((path) => [path, sourceOf(path)]));
  return {
    contents,
    warnings,
    failures: [...failures, ...paths.flatMap((path) => refusalOfFile(project, library, path) ?? [])],
  };
}
