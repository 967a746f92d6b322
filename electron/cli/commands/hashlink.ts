import { hashLinkSources } from '../../../shared/hashlink';
import type { Invocation } from '../invocation';
import { print, printable, printJson } from '../output/terminal';
import { action, type CommandGroup, jsonOption } from './define';

async function hashlink({ context, cwd, job, project }: Invocation, wanted?: string, options: { json?: boolean } = {}) {
  const { hashLinkStatus } = await import('../../engine/build/run/hashlink');
  const { chooseHashLink } = await import('../../engine/cache/hashlink');
  if (wanted !== undefined)
    await chooseHashLink(context, project(), wanted === 'auto' ? undefined : wanted, cwd, job.signal);
  const status = hashLinkStatus(context.host, project());
  const { found, hint } = status;
  if (options.json) printJson(status);
  else print(printable(found?.isThere ? `${hashLinkSources[found.source]}: ${found.program}` : `No HashLink. ${hint}`));
}

export const hashLinkCommands: CommandGroup = (program, host) => {
  program
    .command('hashlink')
    .description('show or choose the HashLink that runs this project')
    .argument('[choice]', 'a release such as 1.15 (Windows only), the folder that holds hl, or auto')
    .addOption(jsonOption())
    .action(action(host, hashlink));
};
