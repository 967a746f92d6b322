import { resolve } from 'node:path';
import { count, formatDuration } from '../../../shared/format';
import { describeBundle } from '../../../shared/lock-words';
import { bundleProject, download } from '../../engine/operations/downloads';
import type { Invocation } from '../invocation';
import { printOutcome } from '../output/outcome';
import { logBesideJson, printFailure, printJson, remark } from '../output/terminal';
import type { CommandGroup } from './define';
import { action, ignoreScriptsOption, jsonOption } from './define';

async function downloadProject(
  { context, cwd, project, job }: Invocation,
  options: { json?: boolean; locked?: boolean; from?: string },
) {
  const startedAt = Date.now();
  const { from, locked } = options;
  const work = options.json ? { ...job, log: logBesideJson } : job;
  const { downloaded, failures } = await download(
    context,
    { scope: project(), locked, from: from && resolve(cwd, from) },
    work,
  );
  for (const failure of failures) printFailure(failure);
  if (options.json) printJson({ downloaded, failures });
  else if (failures.length > 0) remark(`${downloaded.length} downloaded, ${failures.length} failed.`);
  else if (downloaded.length === 0) remark(`Nothing is missing${locked ? ', and all agrees with the lock' : ''}.`);
  else if (from !== undefined)
    remark(`Done: ${downloaded.length} restored in ${formatDuration(Date.now() - startedAt)}.`);
  else remark(`Done: ${count(downloaded.length, 'download')} in ${formatDuration(Date.now() - startedAt)}.`);
  return failures.length > 0 ? 1 : 0;
}

async function bundle({ context, cwd, project, job }: Invocation, file: string, { json }: { json?: boolean }) {
  const outcome = await bundleProject(
    context,
    { scope: project(), file: resolve(cwd, file) },
    json ? { ...job, log: logBesideJson } : job,
  );
  return printOutcome(outcome, json, describeBundle(outcome));
}

export const declare: CommandGroup = (program, host) => {
  program
    .command('download')
    .description('fetch what is missing: the compiler, Neko and every pinned library')
    .option('--locked', 'fail unless haft.lock, the pins and the cache agree')
    .option('--from <file>', 'restore from a bundle, with no request')
    .addOption(ignoreScriptsOption())
    .addOption(jsonOption())
    .action(action(host, downloadProject));
  program
    .command('bundle')
    .description('write one archive with the pinned libraries, the compiler and Neko')
    .argument('<file>', 'the archive to write, such as libraries.tgz')
    .addOption(jsonOption())
    .action(action(host, bundle));
};
