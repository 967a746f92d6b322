import { Command } from 'commander';
import { version } from '../../package.json';
import type { Host } from '../engine/system/host';
import { buildCommands } from './commands/builds';
import { projectCommands } from './commands/projects';

export function createProgram(host: Host): Command {
  const program = new Command('haft')
    .description("A project manager for Haxe. It shares lix's files and cache.")
    .version(version, '-v, --version')
    .enablePositionalOptions()
    .showHelpAfterError('Run `haft --help` to see the commands.');
  for (const group of [projectCommands, buildCommands]) group(program, host);
  program.command('haxe [args...]').description('run the pinned compiler, with -lib resolved from the pins');
  return program;
}
