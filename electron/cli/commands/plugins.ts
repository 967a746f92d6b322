import { InvalidArgumentError, Option } from 'commander';
import { action, type CommandGroup, jsonOption } from './define';

const load = () => import('../actions/plugins');

function parseSeconds(text: string): number {
  if (Number(text) > 0 && Number(text) <= 86_400) return Number(text);
  throw new InvalidArgumentError('Use a number of seconds, up to a day.');
}

const timeoutOption = () =>
  new Option('--timeout <seconds>', 'how long a plugin may take (default: 10)').argParser(parseSeconds);
const moduleOption = () => new Option('--module <file>', 'load only this module of plugins/');

export const pluginCommands: CommandGroup = (program, host) => {
  const plugins = program.command('plugins').description("work with the Neko modules in the project's plugins/ folder");
  const lazily = (name: keyof Awaited<ReturnType<typeof load>>) =>
    action(host, async (invocation, ...args: unknown[]) =>
      Reflect.apply((await load())[name], undefined, [invocation, ...args]),
    );
  plugins
    .command('list')
    .description('load each module, and show its classes, interfaces and methods')
    .option('--interface <name>', 'only the classes that implement this interface')
    .addOption(moduleOption())
    .addOption(timeoutOption())
    .addOption(jsonOption())
    .action(lazily('list'));
  plugins
    .command('call')
    .description('call a method, and print its result as JSON')
    .argument('<method>', 'pack.Class.method')
    .argument('[json...]', 'its arguments; put -- before a negative number')
    .option('--new <json>', 'an argument for the constructor; repeat it for more', (text, all: string[] = []) => [
      ...all,
      text,
    ])
    .addOption(moduleOption())
    .addOption(timeoutOption())
    .action(lazily('call'));
  plugins
    .command('new')
    .description('write and build a plugin that runs before and after builds')
    .argument('<name>', 'its class name')
    .action(lazily('create'));
  plugins
    .command('enable')
    .description("run a class before and after this project's builds")
    .argument('<class>', 'a class that implements haft.BuildPlugin')
    .addOption(moduleOption())
    .action(lazily('enable'));
  plugins
    .command('disable')
    .description('stop running a class around builds')
    .argument('<class>')
    .action(lazily('disable'));
};
