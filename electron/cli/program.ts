import { Command } from 'commander';
import { version } from '../../package.json';
import type { Host } from '../engine/system/host';
import type { CommandGroup } from './commands/define';
import { declareCompletions } from './completions';
import { addHelp } from './help';

/** The commands of each file. Only the file of the one that is asked for is loaded, so that it starts quickly. */
export const groups: [names: string, load: () => Promise<{ declare: CommandGroup }>][] = [
  ['open init clone projects edit', () => import('./commands/projects')],
  ['use hashlink', () => import('./commands/toolchain')],
  ['download bundle', () => import('./commands/downloads')],
  ['build run watch check', () => import('./commands/builds')],
  ['mode configs', () => import('./commands/configurations')],
  ['server', () => import('./commands/server')],
  ['add install remove update outdated link unlink import revive lock undo', () => import('./commands/changes')],
  ['list why graph diff', () => import('./commands/graph')],
  ['changes hold unhold patch unpatch search info', () => import('./commands/inside')],
  ['test export publish', () => import('./commands/release')],
  ['cache', () => import('./commands/cache')],
  ['doctor', () => import('./commands/health')],
  ['complete classpaths tags', () => import('./commands/code')],
  ['plugins', () => import('./commands/plugins')],
  ['exec shims haxe haxelib lime openfl flixel lix neko', () => import('./commands/terminal')],
];

function commandNamed(parent: Command, [name, ...rest]: string[]): Command {
  if (name === undefined) return parent;
  const command = parent.commands.find((known) => [known.name(), ...known.aliases()].includes(name));
  return commandNamed(command ?? parent.error(`error: unknown command '${name}'`), rest);
}

/** Without `wanted`, or for a name that no file has, it has every command. */
export async function createProgram(host: Host, wanted = ''): Promise<Command> {
  const program = new Command('haft')
    .description("A project manager for Haxe. It shares lix's files and cache.")
    .version(version, '-v, --version')
    .enablePositionalOptions()
    .showHelpAfterError('Run `haft --help` to see the commands.');
  const own = groups.filter(([names]) => names.split(' ').includes(wanted));
  for (const [, load] of own.length > 0 || /^(-v|--version)$/.test(wanted) ? own : groups)
    (await load()).declare(program, host);
  if (own.length === 0) declareCompletions(program, host);
  // Commander's own would take `--help`, or `help`, for the name of a command.
  program
    .helpCommand(false)
    .command('help [command...]')
    .description('show the help of Haft, or of one command')
    .action((names: string[]) => commandNamed(program, names).help());
  addHelp(program);
  return program;
}
