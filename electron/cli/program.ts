import { Command } from 'commander';
import { version } from '../../package.json';
import type { Host } from '../engine/system/host';
import { buildCommands } from './commands/builds';
import { cacheCommands } from './commands/cache';
import { codeCommands } from './commands/code';
import { graphCommands } from './commands/graph';
import { hashLinkCommands } from './commands/hashlink';
import { healthCommands } from './commands/health';
import { homeCommands } from './commands/home';
import { libraryCommands } from './commands/libraries';
import { lockCommands } from './commands/lock';
import { pluginCommands } from './commands/plugins';
import { projectCommands } from './commands/projects';
import { serverCommands } from './commands/server';
import { terminalCommands } from './commands/terminal';

const groups = [
  projectCommands,
  hashLinkCommands,
  homeCommands,
  buildCommands,
  serverCommands,
  libraryCommands,
  lockCommands,
  graphCommands,
  cacheCommands,
  healthCommands,
  codeCommands,
  pluginCommands,
  terminalCommands,
];

function commandNamed(parent: Command, [name, ...rest]: string[]): Command {
  if (name === undefined) return parent;
  const command = parent.commands.find((known) => [known.name(), ...known.aliases()].includes(name));
  return commandNamed(command ?? parent.error(`error: unknown command '${name}'`), rest);
}

export function createProgram(host: Host): Command {
  const program = new Command('haft')
    .description("A project manager for Haxe. It shares lix's files and cache.")
    .version(version, '-v, --version')
    .enablePositionalOptions()
    .showHelpAfterError('Run `haft --help` to see the commands.');
  for (const group of groups) group(program, host);
  // Commander's own would take `--help`, or `help`, for the name of a command.
  program
    .helpCommand(false)
    .command('help [command...]')
    .description('show the help of Haft, or of one command')
    .action((names: string[]) => commandNamed(program, names).help());
  return program;
}
