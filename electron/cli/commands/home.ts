import { join, relative, resolve } from 'node:path';
import type { HomeProgress, ProjectSummary } from '../../../shared/contract/home';
import { HaftError } from '../../../shared/errors';
import { count, formatAge, listWords } from '../../../shared/format';
import { nearestProject } from '../../engine/project/scope';
import { isFile, isFolder, realPath } from '../../engine/system/paths';
import { shellWord } from '../../engine/system/shell-word';
import { forgetProject } from '../../engine/workspace/project-list';
import type { Invocation } from '../invocation';
import { drawFooter, print, printable, printJson, printTable, remark } from '../output/terminal';
import { action, type CommandGroup, jsonOption } from './define';

type Flags = { json?: boolean };

/** Shows progress on a terminal's last line for as long as `work` runs. */
async function withProgress<Result>(work: (report: (progress: HomeProgress) => void) => Promise<Result>) {
  const report = ({ step, fraction }: HomeProgress) => {
    const line = `${fraction === undefined ? '' : `${Math.floor(fraction * 100)}% `}${printable(step)}`;
    if (process.stderr.isTTY && process.env.TERM !== 'dumb')
      drawFooter([line.slice(0, (process.stderr.columns || 80) - 1)]);
  };
  try {
    return await work(report);
  } finally {
    drawFooter([]);
  }
}

async function clone({ context, cwd, job }: Invocation, typed: string, named: string | undefined) {
  const { parseCloneAddress } = await import('../../../shared/clone-address');
  const { cloneRepository } = await import('../../engine/workspace/clone/clone');
  const isRepositoryHere = isFolder(resolve(cwd, typed, '.git')) || isFile(resolve(cwd, typed, 'HEAD'));
  const address = parseCloneAddress(isRepositoryHere ? resolve(cwd, typed) : typed);
  const url = address.isLocal ? resolve(cwd, address.url) : address.url;
  const folder = resolve(cwd, named ?? address.name);
  await withProgress((report) => cloneRepository(context, { ...address, url }, folder, { ...job, report }));
  const enter = folder === cwd ? [] : [`\`cd ${shellWord(context.host.platform, relative(cwd, folder))}\``];
  const steps = [...enter, ...(isFile(join(folder, '.haxerc')) ? [] : ['`haft import`']), '`haft build`'];
  remark(printable(`Cloned into ${folder}. Next: ${steps.join(', then ')}.`));
}

function rowOf({ name, kind, haxe, lacks, branch, lastBuild, path }: ProjectSummary): string[] {
  const built = lastBuild && `${lastBuild.state}, ${formatAge(Date.now() - lastBuild.startedAt)}`;
  return [name, kind, haxe, lacks ?? 'Ready', branch, built, path].map((cell) => cell ?? '-');
}

async function list({ context }: Invocation, { json }: Flags) {
  const projects = await (await import('../../engine/workspace/summaries')).listProjects(context);
  if (json) printJson(projects);
  else if (projects.length === 0) remark('No project is known yet. Find yours with `haft projects scan FOLDER`.');
  else printTable(['Name', 'Kind', 'Haxe', 'State', 'Branch', 'Last build', 'Folder'], projects.map(rowOf));
}

async function scan({ context, cwd, job }: Invocation, folder: string, { json }: Flags) {
  const { scanForProjects } = await import('../../engine/workspace/scan');
  const result = await withProgress((report) => scanForProjects(context, resolve(cwd, folder), { ...job, report }));
  if (json) return printJson(result);
  for (const project of result.added) print(printable(project));
  remark(`Found ${count(result.found.length, 'project')}, ${result.added.length} of them new.`);
}

async function forget({ context, cwd }: Invocation, folder: string) {
  const path = realPath(resolve(cwd, folder));
  forgetProject(context, path);
  remark(printable(`${path} is off the list. Its folder is untouched.`));
}

async function edit({ context, cwd, project }: Invocation, flags: { setUpVscode?: boolean }) {
  if (flags.setUpVscode) {
    const { setUpVsCode } = await import('../../engine/workspace/editor/vscode');
    const scope = project();
    const { file, changed, isWorkspace } = await setUpVsCode(context, scope);
    const shown = printable(relative(cwd, resolve(scope.folder, file)));
    const done = changed.length > 0 ? `Set ${listWords(changed)} in ${shown}.` : `${shown} is set up already.`;
    return remark(isWorkspace ? `${done} Open that workspace in VS Code, as \`haft edit\` does.` : done);
  }
  const { openProjectInEditor } = await import('../../engine/workspace/editor/open-project');
  const folder = nearestProject(cwd) ?? cwd;
  const editor = await openProjectInEditor(context, folder);
  if (!editor)
    throw new HaftError(
      'no-editor',
      'Haft knows of no editor to open.',
      "Put your editor's command on PATH, or name it in the window's Settings.",
    );
  remark(printable(`Opened ${folder} in ${editor}.`));
}

export const homeCommands: CommandGroup = (program, host) => {
  program
    .command('clone')
    .description('clone a git repository, with its submodules, and add it to the known projects')
    .argument('<url>', 'its address or web page, or OWNER/REPO on GitHub; #BRANCH may follow')
    .argument('[folder]', "a folder that is absent or empty; by default the repository's name")
    .action(action(host, clone));
  const projects = program
    .command('projects')
    .description('list the known projects, or find more')
    .enablePositionalOptions();
  projects
    .command('list', { isDefault: true })
    .description('each with its kind, Haxe version, state, branch and last build')
    .addOption(jsonOption())
    .action(action(host, list));
  projects
    .command('scan <folder>')
    .description('add every Haxe project under a folder')
    .addOption(jsonOption())
    .action(action(host, scan));
  projects
    .command('forget <folder>')
    .description('take a project off the list; its folder stays')
    .action(action(host, forget));
  program
    .command('edit')
    .description('open the project in your editor, with its toolchain on PATH')
    .option('--set-up-vscode', "instead, point VS Code's Haxe extension at the pinned compiler and the build files")
    .action(action(host, edit));
};
