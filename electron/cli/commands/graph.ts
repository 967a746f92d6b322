import { Option } from 'commander';
import { toFailure } from '../../../shared/errors';
import type { DiffFlags, GraphFlags } from '../actions/graph-reports';
import type { Invocation } from '../invocation';
import { printFailure } from '../output/terminal';
import { action, type CommandGroup, jsonOption } from './define';

async function diff(
  invocation: Invocation,
  from: string | undefined,
  to: string | undefined,
  flags: DiffFlags,
): Promise<number> {
  try {
    return await (await import('../actions/graph-reports')).printDiff(invocation, from, to, flags);
  } catch (error) {
    // As in git, so that a failure is not taken for a difference.
    printFailure(toFailure(error));
    return 128;
  }
}

export const graphCommands: CommandGroup = (program, host) => {
  program
    .command('graph')
    .description('print the dependency graph, as a tree by default')
    .argument('[file]', 'only what this build file leads to')
    .addOption(jsonOption().conflicts(['dot', 'mermaid']))
    .addOption(new Option('--dot', 'for Graphviz').conflicts('mermaid'))
    .option('--mermaid', 'for Mermaid')
    .action(
      action(host, async (invocation, file: string | undefined, flags: GraphFlags) =>
        (await import('../actions/graph-reports')).printGraph(invocation, file, flags),
      ),
    );
  program
    .command('diff')
    .description('show how the pins differ from git')
    .argument('[from]', 'a branch, tag or commit; by default HEAD')
    .argument('[to]', 'another; by default the working tree')
    .addOption(jsonOption().conflicts('markdown'))
    .option('--markdown', 'a table for a pull request')
    .option('--exit-code', 'exit with 1 if they differ')
    .action(action(host, diff));
};
