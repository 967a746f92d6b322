import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { TemplateName } from '../../../shared/contract/projects';
import { type Failure, HaftError, toFailure } from '../../../shared/errors';
import { nameKey } from '../../../shared/pins/pin';
import { planAddition } from '../plan/add';
import type { Drawing } from '../plan/apply';
import { planAndApply } from '../plan/apply';
import type { Draft } from '../plan/draft';
import { blankScope } from '../plan/requests';
import { haxercName } from '../project/haxerc';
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
  folder: string;
  version?: string;
  template?: TemplateName;
  /** Makes it a git repository, with a first commit. */
  git?: boolean;
}

/** The files to write. It refuses rather than overwrite one. */
function starterFiles({ folder, template, git }: NewProject): [path: string, text: string][] {
  const files = {
    ...(git && { '.gitignore': '/dump\n' }),
    ...(template && templates[template].files(basename(folder))),
  };
  return Object.entries(files).flatMap(([path, text]): [string, string][] => {
    const file = join(folder, path);
    if (!existsSync(file)) return [[path, text]];
    if (path === '.gitignore') return [];
    throw new HaftError('file-exists', `${file} already exists.`, 'Start the project in an empty folder.');
  });
}

async function planLibraries(draft: Draft, { libraries, remedies }: Template): Promise<void> {
  const add = (sources: string[]) =>
    planAddition(draft, { kind: 'add', libraries: sources.map((source) => ({ source })) });
  await add(libraries);
  const textOf = (library: string, file: string) => {
    const root = draft.fetched.get(nameKey(library))?.root;
    return root && readText(join(root, file));
  };
  await add(remedies?.(textOf) ?? []);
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
export async function initProject(context: Context, options: NewProject, job: Job): Promise<string> {
  const { folder, version: wanted = 'stable', template } = options;
  if (isFile(join(folder, haxercName))) {
    const hint = 'Change its version with `haft use VERSION`.';
    throw new HaftError('project-exists', `${join(folder, haxercName)} already exists.`, hint);
  }
  const files = starterFiles(options);
  const version = await chooseVersion(context, folder, wanted, job.signal).catch((error) => {
    // With no connection and no compiler, the alias itself is kept, and the first download settles it.
    if (wanted === 'stable' && !job.signal.aborted) return wanted;
    throw error;
  });
  const draw: Drawing = async (draft) => {
    for (const [file, text] of files) draft.setFile(file, Buffer.from(text));
    draft.setHaxe(version);
    if (template) await planLibraries(draft, templates[template]);
    startRecordsAnew(draft.scope);
    return 'Start the project';
  };
  const scope = () => ({ ...blankScope(context, realPath(folder)), version });
  const { edits } = await withFolder(folder, () => planAndApply(context, scope, draw, job));
  const written = edits.map(({ file }) => file);
  const warning = options.git && (await startRepository(context, folder, written).catch(toFailure));
  if (warning) context.events.emit('warning', warning);
  return version;
}
