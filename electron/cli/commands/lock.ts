import { resolve } from 'node:path';
import type { BundleOutcome, LockOutcome } from '../../../shared/contract/lock';
import { count } from '../../../shared/format';
import { describeBundle, leftOutLines } from '../../../shared/lock-words';
import type { Invocation } from '../invocation';
import { logBesideJson, printable, printFailure, printJson, remark } from '../output/terminal';
import { action, type CommandGroup, jsonOption } from './define';

interface Flags {
  json?: boolean;
  trustCache?: boolean;
}

const jobFor = ({ job }: Invocation, { json }: Flags) => (json ? { ...job, log: logBesideJson } : job);

function finish(outcome: LockOutcome | BundleOutcome, { json }: Flags, success: string): number {
  const { file, failures, leftOut } = outcome;
  for (const failure of failures) printFailure(failure);
  if (json) printJson(outcome);
  else if (failures.length > 0) remark(`${file} was not written.`);
  else {
    for (const line of leftOutLines(leftOut)) remark(printable(line));
    remark(success);
  }
  return failures.length > 0 ? 1 : 0;
}

async function lock(invocation: Invocation, flags: Flags) {
  const { lockProject } = await import('../../engine/plan/lock/write');
  const outcome = await lockProject(invocation.context, invocation.project(), jobFor(invocation, flags), flags);
  const { file, isChanged } = outcome;
  const libraries = count(outcome.libraries, 'library', 'libraries');
  return finish(outcome, flags, isChanged ? `Wrote ${file}, with ${libraries}. Commit it.` : `${file} is up to date.`);
}

async function bundle(invocation: Invocation, file: string, flags: Flags) {
  const { writeBundle } = await import('../../engine/install/bundle/write');
  const { context, cwd, project } = invocation;
  const outcome = await writeBundle(context, project(), resolve(cwd, file), jobFor(invocation, flags));
  return finish(outcome, flags, describeBundle(outcome));
}

export const lockCommands: CommandGroup = (program, host) => {
  program
    .command('lock')
    .description('write haft.lock, with a SHA-256 of each library, the compiler and Neko')
    .option('--trust-cache', 'lock a cached copy as it is, if its source cannot be asked')
    .addOption(jsonOption())
    .action(action(host, lock));
  program
    .command('bundle')
    .description('write one archive with the pinned libraries, the compiler and Neko')
    .argument('<file>', 'the archive to write, such as libraries.tgz')
    .addOption(jsonOption())
    .action(action(host, bundle));
};
