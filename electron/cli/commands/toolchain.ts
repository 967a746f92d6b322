import { hashLinkSources } from '../../../shared/hashlink';
import { pinHaxe } from '../../engine/operations/changes';
import { nearestProject } from '../../engine/operations/context';
import { chooseHashLink, hashLinkStatus } from '../../engine/operations/toolchain';
import type { Invocation } from '../invocation';
import { print, printable, printJson, remark } from '../output/terminal';
import type { CommandGroup } from './define';
import { action, jsonOption } from './define';

async function use({ context, cwd, job }: Invocation, wanted: string) {
  const folder = nearestProject(cwd) ?? cwd;
  remark(`${folder} now uses Haxe ${await pinHaxe(context, { folder, version: wanted, cwd }, job)}.`);
}

async function hashlink({ context, cwd, job, project }: Invocation, wanted?: string, options: { json?: boolean } = {}) {
  if (wanted !== undefined)
    await chooseHashLink(context, project(), wanted === 'auto' ? undefined : wanted, cwd, job.signal);
  const status = hashLinkStatus(context.host, project());
  const { found, hint } = status;
  if (options.json) printJson(status);
  else print(printable(found?.isThere ? `${hashLinkSources[found.source]}: ${found.program}` : `No HashLink. ${hint}`));
}

export const declare: CommandGroup = (program, host) => {
  program
    .command('use')
    .description('pin a Haxe version and download it')
    .argument('<version>', 'a release, stable, latest, nightly, the hash of a nightly, or a folder')
    .action(action(host, use));
  program
    .command('hashlink')
    .description('show or choose the HashLink that runs this project')
    .argument('[choice]', 'a release such as 1.15 (Windows only), the folder that holds hl, or auto')
    .addOption(jsonOption())
    .action(action(host, hashlink));
};
