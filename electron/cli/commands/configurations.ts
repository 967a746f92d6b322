import { resolve } from 'node:path';
import { Argument } from 'commander';
import { commandLine } from '../../../shared/command-line';
import { flagsOf } from '../../../shared/configuration-words';
import { HaftError } from '../../../shared/errors';
import { count } from '../../../shared/format';
import { projectFileName } from '../../../shared/project-file';
import {
  changeChoices,
  choicesOf,
  describePlan,
  listConfigurations,
  saveConfigurations,
  select,
} from '../../engine/operations/builds';
import { fromRoot } from '../../engine/system/shown-path';
import { selectionsOf } from '../build-orders';
import type { Invocation } from '../invocation';
import { printTable } from '../output/table';
import { print, printable, printFailure, printJson, remark } from '../output/terminal';
import type { CommandGroup } from './define';
import { action, jsonOption } from './define';

interface Flags {
  json?: boolean;
  config?: string;
  fromVscode?: boolean;
}

async function mode(
  invocation: Invocation,
  wanted: 'default' | 'project' | undefined,
  named: string | undefined,
  { json, config }: Flags,
) {
  const { context, cwd } = invocation;
  const scope = invocation.project();
  if (wanted !== 'project' && (named ?? config))
    throw new HaftError(
      'bad-arguments',
      'Default mode takes no file.',
      `Use ${commandLine('haft mode project', ...(named ? [named] : ['--config', config ?? '']))}.`,
    );
  if (wanted === 'default') changeChoices(scope, { mode: wanted });
  if (wanted === 'project') {
    const held = choicesOf(scope);
    const [chosen] =
      named || config || !(held.file || held.configuration) ? await selectionsOf(invocation, named, { config }) : [];
    const file = config ? '' : chosen && fromRoot(scope.folder, chosen.file);
    changeChoices(scope, { mode: wanted, ...(chosen && { file, configuration: config ?? '', isAll: false }) });
  }
  const current = choicesOf(scope).mode;
  if (!json) print(current);
  try {
    const plan = describePlan(context, scope, select(context, scope.folder, { start: cwd }));
    if (json) return printJson({ mode: current, ...plan });
    const what = `${plan.configuration ? `${plan.configuration}: ` : ''}${plan.command ?? plan.file}`;
    print(printable(`Builds ${what} in ${resolve(scope.folder, plan.folder)}`));
    if (plan.targets.length > 1) print(`Targets: ${plan.targets.join(', ')}`);
  } catch (error) {
    if (!(error instanceof HaftError)) throw error;
    if (json) printJson({ mode: current });
    printFailure(error, 'warning');
  }
}

async function configs({ context, project, job }: Invocation, { json, fromVscode }: Flags) {
  const scope = project();
  const taken = fromVscode ? listConfigurations(scope.folder).offered : {};
  if (Object.keys(taken).length > 0) await saveConfigurations(context, { scope, configurations: taken }, job);
  const { shared, offered } = listConfigurations(scope.folder);
  const all = Object.entries(shared).map(([name, configuration]) => ({ name, ...configuration }));
  const rows = all.map((one) => [
    one.name,
    one.command ?? one.file ?? '-',
    one.target ?? '-',
    flagsOf(one).join(', ') || '-',
  ]);
  if (json) printJson(all);
  else if (all.length > 0) printTable(['Name', 'Builds', 'Target', 'Flags'], rows);
  else remark(`There is no configuration. Add one to ${projectFileName}, or in the window.`);
  const amount = Object.keys(offered).length;
  if (amount > 0)
    remark(
      `VS Code's settings have ${count(amount, 'configuration')}. Take them over with \`haft configs --from-vscode\`.`,
    );
}

export const declare: CommandGroup = (program, host) => {
  program
    .command('mode')
    .description('show or set how the build file is chosen')
    .addArgument(new Argument('[mode]', 'search upwards from here, or pin one file').choices(['default', 'project']))
    .argument('[file]', 'the file to pin')
    .option('-c, --config <name>', 'pin a configuration instead')
    .addOption(jsonOption())
    .action(action(host, mode));
  program
    .command('configs')
    .description('list the configurations of haft.json')
    .option('--from-vscode', 'first take over those of .vscode/settings.json')
    .addOption(jsonOption())
    .action(action(host, configs));
};
