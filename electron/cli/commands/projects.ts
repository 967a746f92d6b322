import { join, relative, resolve } from 'node:path';
import { Option } from 'commander';
import { parseCloneAddress } from '../../../shared/clone-address';
import type { ProjectSummary } from '../../../shared/contract/home';
import type { TemplateName } from '../../../shared/contract/projects';
import { templateNames } from '../../../shared/contract/projects';
import { HaftError } from '../../../shared/errors';
import { count, formatAge, listWords } from '../../../shared/format';
import { nearestProject } from '../../engine/operations/context';
import {
  cloneProjects,
  forgetProject,
  initProject,
  listProjects,
  openProjectInEditor,
  scanForProjects,
  setUpVsCode,
} from '../../engine/operations/projects';
import type { Job } from '../../engine/system/job';
import { isFile, isFolder, realPath, withHome } from '../../engine/system/paths';
import { shellWord } from '../../engine/system/shell-word';
import type { Invocation } from '../invocation';
import { printTable } from '../output/table';
import { drawFooter, print, printable, printFailure, printJson, remark } from '../output/terminal';
import type { CommandGroup } from './define';
import { action, jsonOption, parsePort } from './define';

async function init(
  { context, cwd, job }: Invocation,
  folder = '.',
  options: { haxe?: string; template?: TemplateName; git?: boolean } = {},
) {
  const path = resolve(cwd, folder);
  const outer = nearestProject(path);
  const version = await initProject(context, { ...options, folder: path, version: options.haxe }, job);
  const hint = 'Delete the new .haxerc if you did not mean that.';
  if (outer)
    printFailure(
      { code: 'nested', message: `${path} lies inside the project ${outer}, and no longer shares its pins.`, hint },
      'warning',
    );
  remark(`${path} is now a Haxe ${version} project. Next: \`haft ${options.template ? 'build' : 'download'}\`.`);
}

type Flags = { json?: boolean };

/** Shows progress on a terminal's last line for as long as `work` runs. */
async function withProgress<Result>(job: Job, work: (job: Job) => Promise<Result>) {
  const report: Job['report'] = (step, fraction) => {
    const line = `${fraction === undefined ? '' : `${Math.floor(fraction * 100)}% `}${printable(step)}`;
    if (process.stderr.isTTY && process.env.TERM !== 'dumb')
      drawFooter([line.slice(0, (process.stderr.columns || 80) - 1)]);
  };
  try {
    return await work({ ...job, report });
  } finally {
    drawFooter([]);
  }
}

async function clone({ context, cwd, job }: Invocation, typed: string, named: string | undefined) {
  const isRepositoryHere = isFolder(resolve(cwd, typed, '.git')) || isFile(resolve(cwd, typed, 'HEAD'));
  const address = parseCloneAddress(isRepositoryHere ? resolve(cwd, typed) : withHome(context.host, typed));
  const url = address.isLocal ? resolve(cwd, address.url) : address.url;
  const folder = resolve(cwd, withHome(context.host, named ?? address.name));
  const [project = folder, ...others] = await withProgress(job, (shown) =>
    cloneProjects(context, { ...address, url, folder }, shown),
  );
  if (others.length > 0) {
    for (const path of [project, ...others]) print(printable(relative(cwd, path)));
    return remark(printable(`Cloned into ${folder}, which holds these ${others.length + 1} projects.`));
  }
  const enter = project === cwd ? [] : [`\`cd ${shellWord(context.host.platform, relative(cwd, project))}\``];
  const steps = [
    ...enter,
    ...(isFile(join(project, '.haxerc')) ? [] : ['`haft import` or `haft revive`']),
    '`haft build`',
  ];
  remark(printable(`Cloned into ${folder}. Next: ${steps.join(', then ')}.`));
}

function rowOf({ name, kind, haxe, lacks, branch, lastBuild, path }: ProjectSummary): string[] {
  const built = lastBuild && `${lastBuild.state}, ${formatAge(Date.now() - lastBuild.startedAt)}`;
  return [name, kind, haxe, lacks ?? 'Ready', branch, built, path].map((cell) => cell ?? '-');
}

async function list({ context }: Invocation, { json }: Flags) {
  const projects = await listProjects(context);
  if (json) printJson(projects);
  else if (projects.length === 0) remark('No project is known yet. Find yours with `haft projects scan FOLDER`.');
  else printTable(['Name', 'Kind', 'Haxe', 'State', 'Branch', 'Last build', 'Folder'], projects.map(rowOf));
}

async function scan({ context, cwd, job }: Invocation, folder: string, { json }: Flags) {
  const result = await withProgress(job, (shown) => scanForProjects(context, resolve(cwd, folder), shown));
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
    const scope = project();
    const { file, changed, isWorkspace } = await setUpVsCode(context, scope);
    const shown = printable(cwd === scope.folder ? file : resolve(scope.folder, file));
    const done = changed.length > 0 ? `Set ${listWords(changed)} in ${shown}.` : `${shown} is set up already.`;
    return remark(isWorkspace ? `${done} Open that workspace in VS Code, as \`haft edit\` does.` : done);
  }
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

export const declare: CommandGroup = (program, host) => {
  program
    .command('open')
    .description('open a project in the window')
    .argument('[folder]', 'the folder; by default the project around the working folder')
    .option('--browser', 'serve the window on 127.0.0.1, for a browser')
    .option('--port <number>', "browser mode's port; by default any free one", parsePort)
    .action(async (folder: string | undefined, options: { browser?: boolean; port?: number }) => {
      await (await import('../open-window')).openWindow(host, folder, options);
    });
  program
    .command('init')
    .description('give a folder a .haxerc, and starter files if you like')
    .argument('[folder]', 'the folder; by default the working folder')
    .option('--haxe <version>', 'the Haxe version', 'stable')
    .addOption(new Option('--template <name>', 'add a small program that builds at once').choices(templateNames))
    .option('--git', 'make it a git repository, with a .gitignore and a first commit')
    .action(action(host, init));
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
