import type { CacheFlags } from '../actions/cache';
import { action, type CommandGroup, jsonOption } from './define';

export const cacheCommands: CommandGroup = (program, host) => {
  const actions = () => import('../actions/cache');
  const cache = program
    .command('cache')
    .description('list, prune and check the compilers and libraries on this machine');
  const withFlags = (usage: string, description: string, name: 'list' | 'prune' | 'verify', fixed: CacheFlags = {}) =>
    cache
      .command(usage, { isDefault: name === 'list' })
      .description(description)
      .addOption(jsonOption())
      .action(
        action(host, async (invocation, flags: CacheFlags) =>
          (await actions())[name](invocation, { ...flags, ...fixed }),
        ),
      );

  withFlags('list', 'list each entry with its size and the known projects that use it', 'list');
  cache
    .command('delete <entries...>')
    .description("delete entries, as `list` names them, or all of a library's")
    .action(action(host, async (invocation, ids: string[]) => (await actions()).remove(invocation, ids)));
  withFlags('prune', 'list what no known project uses, and can be downloaded again', 'prune').option(
    '--yes',
    'delete it',
  );
  withFlags('verify', 'find libraries with a changed or missing file', 'verify').option('--repair', 'fetch them again');
  withFlags('repair', 'verify, and fetch damaged libraries again', 'verify', { repair: true });
};
