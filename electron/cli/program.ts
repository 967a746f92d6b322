import { Command } from 'commander';
import { version } from '../../package.json';
import type { Host } from '../engine/system/host';
import { buildCommands } from './commands/builds';
import { cacheCommands } from './commands/cache';
import { codeCommands } from './commands/code';
import { graphCommands } from './commands/graph';
import { healthCommands } from './commands/health';
import { libraryCommands } from './commands/libraries';
import { pluginCommands } from './commands/plugins';
import { projectCommands } from './commands/projects';
import { serverCommands } from './commands/server';
import { terminalCommands } from './commands/terminal';

const groups = [
  projectCommands,
  buildCommands,
  serverCommands,
  libraryCommands,
  graphCommands,
  cacheCommands,
  healthCommands,
  codeCommands,
  pluginCommands,
  terminalCommands,
];

export function createProgram(host: Host): Command {
  const program = new Command('haft')
    .description("A project manager for Haxe. It shares lix's files and cache.")
    .version(version, '-v, --version')
    .enablePositionalOptions()
    .showHelpAfterError('Run `haft --help` to see the commands.');
  for (const group of groups) group(program, host);
  return program;
}
