import { resolve } from 'node:path';
import { InvalidArgumentError, Option } from 'commander';
import { type TemplateName, templateNames } from '../../../shared/contract/projects';
import { count, formatDuration } from '../../../shared/format';
import { haxeVersionKind } from '../../../shared/haxe-version';
import { nearestProject, openScope } from '../../engine/project/scope';
import type { Invocation } from '../invocation';
import { logBesideJson, printFailure, printJson, remark } from '../output/terminal';
import { action, type CommandGroup, ignoreScriptsOption, jsonOption } from './define';

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError('Use a number from 0 to 65535.');
}

async function init(
  { context, cwd, job }: Invocation,
  folder = '.',
  options: { haxe?: string; template?: TemplateName; git?: boolean } = {},
) {
  const { initProject } = await import('../../engine/workspace/new-project');
  const path = resolve(cwd, folder);
  const outer = nearestProject(path);
  const version = await initProject(context, path, job, { ...options, version: options.haxe });
  const hint = 'Delete the new .haxerc if you did not mean that.';
  if (outer)
    printFailure(
      { code: 'nested', message: `${path} lies inside the project ${outer}, and no longer shares its pins.`, hint },
      'warning',
    );
  remark(`${path} is now a Haxe ${version} project. Next: \`haft ${options.template ? 'build' : 'download'}\`.`);
}

async function use({ context, cwd, job }: Invocation, wanted: string) {
  const { chooseVersion } = await import('../../engine/toolchain/choose-version');
  const { ensureCompiler } = await import('../../engine/cache/install-tool');
  const folder = nearestProject(cwd) ?? cwd;
  const isPathFromElsewhere = haxeVersionKind(wanted) === 'path' && folder !== cwd;
  const version = await chooseVersion(context, folder, isPathFromElsewhere ? resolve(cwd, wanted) : wanted, job.signal);
  // Downloading first leaves the old pin in place if that fails.
  const { layout, host } = context;
  await ensureCompiler(
    context,
    { folder, version, layout, env: host.env, isGlobal: false, resolveLibs: 'scoped' },
    job.signal,
  );
  await (await import('../../engine/plan/lock/pin-haxe')).pinHaxe(context, folder, version, job);
  remark(`${folder} now uses Haxe ${openScope(host, folder).version}.`);
}

async function download(
  { context, cwd, project, job }: Invocation,
  options: { json?: boolean; locked?: boolean; from?: string },
) {
  const startedAt = Date.now();
  const { from, locked } = options;
  const work = options.json ? { ...job, log: logBesideJson } : job;
  const fetch = async () => {
    if (from === undefined) {
      const { downloadAll } = await import('../../engine/install/download-all');
      return downloadAll(context, project(), work, { locked });
    }
    const { restoreBundle } = await import('../../engine/install/bundle/restore');
    return restoreBundle(context, project(), resolve(cwd, from), work, { locked });
  };
  const { downloaded, failures } = await fetch();
  for (const failure of failures) printFailure(failure);
  if (options.json) printJson({ downloaded, failures });
  else if (failures.length > 0) remark(`${downloaded.length} downloaded, ${failures.length} failed.`);
  else if (downloaded.length === 0) remark(`Nothing is missing${locked ? ', and all agrees with the lock' : ''}.`);
  else if (from !== undefined)
    remark(`Done: ${downloaded.length} restored in ${formatDuration(Date.now() - startedAt)}.`);
  else remark(`Done: ${count(downloaded.length, 'download')} in ${formatDuration(Date.now() - startedAt)}.`);
  return failures.length > 0 ? 1 : 0;
}

export const projectCommands: CommandGroup = (program, host) => {
  program
    .command('open')
    .description('open a project in the window')
    .argument('[folder]', 'the folder; by default the project around the working folder')
    .option('--browser', 'serve the window on 127.0.0.1, for a browser')
    .option('--port <number>', "browser mode's port; by default any free one", parsePort)
    .action(async (folder: string | undefined, options: { browser?: boolean; port?: number }) => {
      await (await import('../actions/open')).openWindow(host, folder, options);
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
    .command('use')
    .description('pin a Haxe version and download it')
    .argument('<version>', 'a release, stable, latest, nightly, the hash of a nightly, or a folder')
    .action(action(host, use));
  program
    .command('download')
    .description('fetch what is missing: the compiler, Neko and every pinned library')
    .option('--locked', 'fail unless haft.lock, the pins and the cache agree')
    .option('--from <file>', 'restore from a bundle, with no request')
    .addOption(ignoreScriptsOption())
    .addOption(jsonOption())
    .action(action(host, download));
};
