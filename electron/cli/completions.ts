import type { Command } from 'commander';
import { HaftError, orElse } from '../../shared/errors';
import { listWords } from '../../shared/format';
import { listConfigurations } from '../engine/operations/builds';
import { pinNames } from '../engine/operations/context';
import type { Host } from '../engine/system/host';
import { commandsBelow } from './help';
import { createInvocation } from './invocation';
import { print } from './output/terminal';

const shells = ['bash', 'zsh', 'fish', 'powershell'];
const libraryCommands = /^(remove|update|why|unlink|changes|hold|unhold|unpatch|info)$/;

async function completer(program: Command, host: Host) {
  const { RootCommand } = await import('@bomb.sh/tab');
  const root = new RootCommand();
  root.optionLookupMode = 'local';
  // With nothing of Haft's to offer, the shell offers its files.
  Object.defineProperty(root, 'directive', { get: () => (root.completions.length > 0 ? 4 : 0), set: () => undefined });
  const { project } = createInvocation(host, {});
  const offering = (list: () => readonly string[]) => (offer: (value: string, description: string) => void) => {
    for (const value of orElse(list, [])) offer(value, '');
  };
  const configurations = () => Object.keys(listConfigurations(project().folder).shared);
  const libraries = () => pinNames(project().folder);
  for (const [name, command] of commandsBelow(program)) {
    const known = root.command(name, command.summary() || command.description());
    for (const { long = '', description, required, argChoices = [], hidden } of command.options) {
      const values = offering(long === '--config' ? configurations : () => argChoices);
      if (!hidden) known.option(long.slice(2), description, required ? values : undefined);
    }
    for (const [index, argument] of command.registeredArguments.entries()) {
      const values = index === 0 && libraryCommands.test(name) ? libraries : () => argument.argChoices ?? [];
      known.argument(argument.name(), offering(values), argument.variadic);
    }
  }
  return root;
}

/** It needs every other command declared. */
export function declareCompletions(program: Command, host: Host): void {
  program
    .command('completions')
    .description('print the script with which a shell completes these commands')
    .argument('<shell>', listWords(shells, 'or'))
    .allowExcessArguments()
    .action(async (shell: string, _: unknown, { args }: Command) => {
      const root = await completer(program, host);
      // The script asks with `complete -- WORDS`.
      if (shell === 'complete') return root.parse(args.slice(1));
      if (!shells.includes(shell))
        throw new HaftError('usage', `Haft has no completions for ${shell}.`, `Choose ${listWords(shells, 'or')}.`);
      root.setup('haft', 'haft completions', shell);
      if (shell === 'bash') print('complete -o default -F __haft_complete haft');
    });
}
