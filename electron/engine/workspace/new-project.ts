import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { TemplateName } from '../../../shared/contract/projects';
import { type Failure, HaftError, toFailure } from '../../../shared/errors';
import { downloadOf, parsePin } from '../../../shared/pins/pin';
import { cacheFolder } from '../cache/cache-folder';
import { makePlan } from '../plan';
import { applyPlan } from '../plan/apply';
import { haxercName, writeHaxeVersion } from '../project/haxerc';
import type { Scope } from '../project/scope';
import type { Context } from '../storage/context';
import { startRecordsAnew } from '../storage/known-projects';
import { gitComplaint, tryGit } from '../system/git';
import { repositoryRoot } from '../system/git-folder';
import type { Job } from '../system/job';
import { isFile, realPath } from '../system/paths';
import { readText } from '../system/text';
import { chooseVersion } from '../toolchain/choose-version';
import { withFolder } from './new-folder';
import { templates } from './templates';
import type { Template } from './templates/template';

export interface NewProject {
  version?: string;
  template?: TemplateName;
  /** Makes it a git repository, with a first commit. */
  git?: boolean;
}

/** The files to write. It refuses rather than overwrite one. */
function starterFiles(folder: string, { template, git }: NewProject): [file: string, text: string][] {
  const files = {
    ...(git && { '.gitignore': '/dump\n' }),
    ...(template && templates[template].files(basename(folder))),
  };
  return Object.entries(files).flatMap(([path, text]): [string, string][] => {
    const file = join(folder, path);
    if (!existsSync(file)) return [[file, text]];
    if (path === '.gitignore') return [];
    throw new HaftError('file-exists', `${file} already exists.`, 'Start the project in an empty folder.');
  });
}

async function planLibraries(context: Context, scope: Scope, { libraries, remedies }: Template, signal: AbortSignal) {
  if (libraries.length === 0) return undefined;
  const plan = (sources: string[]) =>
    makePlan(context, scope, { kind: 'add', libraries: sources.map((source) => ({ source })) }, signal);
  const prepared = await plan(libraries);
  const textOf = (library: string, file: string) => {
    const text = prepared.plan.changes.find(({ name }) => name === library)?.to?.text;
    const into = text && downloadOf(parsePin(library, text))?.into;
    return into && readText(join(cacheFolder(context.layout, into), file));
  };
  const more = remedies?.(textOf) ?? [];
  return more.length > 0 ? plan([...libraries, ...more]) : prepared;
}

/** The project is whole without git, so what goes wrong here is only a warning. */
async function startRepository({ host }: Context, cwd: string, files: string[]): Promise<Failure | undefined> {
  if (repositoryRoot(cwd))
    return { code: 'git', message: `${cwd} is in a git repository already, so it did not get one of its own.` };
  for (const args of [
    ['init', '--quiet'],
    ['add', '--', ...files],
    ['commit', '--quiet', '-m', 'Start the project'],
  ]) {
    const result = await tryGit(host, args, { cwd });
    if (result.status === 0) continue;
    return /who you are|ident/.test(result.stderr)
      ? {
          code: 'git',
          message: 'git does not know your name yet, so the files are staged but not committed.',
          hint: 'Set user.name and user.email with `git config --global`, then commit.',
        }
      : {
          code: 'git',
          message: `git ${args[0]} failed: ${gitComplaint(result)}.`,
          hint: 'The project is whole without it.',
        };
  }
  return undefined;
}

/** Gives a folder its .haxerc, and if asked a template's files and libraries. It gives the version that was pinned. */
export async function initProject(
  context: Context,
  folder: string,
  job: Job,
  options: NewProject = {},
): Promise<string> {
  const { host, layout } = context;
  const { version: wanted = 'stable', template } = options;
  if (isFile(join(folder, haxercName))) {
    const hint = 'Change its version with `haft use VERSION`.';
    throw new HaftError('project-exists', `${join(folder, haxercName)} already exists.`, hint);
  }
  const files = starterFiles(folder, options);
  const version = await chooseVersion(context, folder, wanted, job.signal).catch((error) => {
    // With no connection and no compiler, the alias itself is kept, and the first download settles it.
    if (wanted === 'stable' && !job.signal.aborted) return wanted;
    throw error;
  });
  // The libraries are fetched before any file is written, so that a failure or Cancel leaves nothing.
  const pins = await withFolder(folder, async () => {
    const scope: Scope = {
      folder: realPath(folder),
      layout,
      env: host.env,
      isGlobal: false,
      version,
      resolveLibs: 'scoped',
    };
    return template && planLibraries(context, scope, templates[template], job.signal);
  });
  startRecordsAnew({ layout, folder: realPath(folder) });
  for (const [file, text] of files) {
    await mkdir(dirname(file), { recursive: true });
    await writeFile(file, text, { flag: 'wx' });
  }
  await writeHaxeVersion(folder, version, host.platform);
  if (pins) {
    const { hooks } = pins.plan;
    await applyPlan(context, pins, job, {
      runHooks: hooks.length > 0 && (await context.allowHooks(hooks, job.signal)),
    });
  }
  const written = [haxercName, ...files.map(([file]) => file), ...(pins?.edits.map(({ file }) => file) ?? [])];
  const warning = options.git && (await startRepository(context, folder, written).catch(toFailure));
  if (warning) context.events.emit('warning', warning);
  return version;
}
