import { InvalidArgumentError, Option } from 'commander';
import type { PluginModule, PluginType } from '../../../shared/contract/plugins';
import { buildInterface } from '../../../shared/contract/plugins';
import { HaftError } from '../../../shared/errors';
import { listWords } from '../../../shared/format';
import { didYouMean } from '../../../shared/nearest';
import { describeHeritage, describeMethod, implementsInterface, isBuildPlugin } from '../../../shared/plugins';
import { changeChoices, choicesOf } from '../../engine/operations/builds';
import { callPlugin, createPlugin, loadPlugins } from '../../engine/operations/plugins';
import type { Invocation } from '../invocation';
import { print, printable, printFailure, printJson, remark } from '../output/terminal';
import type { CommandGroup } from './define';
import { action, jsonOption } from './define';

interface LoadOptions {
  module?: string;
  timeout?: number;
}

const load = ({ context, project, job }: Invocation, { module, timeout }: LoadOptions) =>
  loadPlugins(context, { scope: project(), module: module?.replace(/^plugins[\\/]/, ''), timeout }, job);

function warnOfMismatches(module: string, { mismatches }: PluginType): void {
  for (const message of mismatches)
    printFailure({ code: 'plugin-stale', message, hint: `Build plugins/${module} again.` }, 'warning');
}

function findClass(modules: PluginModule[], className: string): { module: string; type: PluginType } {
  const all = modules.flatMap(({ module, types }) => types.map((type) => ({ module, type })));
  const matches = all.filter(({ type }) => type.name === className && type.kind === 'class');
  if (matches.length > 1) {
    const message = `${className} is in ${listWords(matches.map(({ module }) => module))}.`;
    throw new HaftError('plugin-ambiguous', message, 'Choose one with --module.');
  }
  if (matches[0]) {
    warnOfMismatches(matches[0].module, matches[0].type);
    return matches[0];
  }
  for (const { failure } of modules) if (failure) printFailure(failure, 'warning');
  const hint =
    didYouMean(
      className,
      all.map(({ type }) => type.name),
    ) ?? 'Run `haft plugins list` to see the classes.';
  throw new HaftError('plugin-missing', `No plugin has the class ${className}.`, hint);
}

function typeLines(type: PluginType, isEnabled: boolean): string[] {
  const { kind, name, constructorArgumentCount: argumentCount, methods } = type;
  const members = argumentCount === undefined ? methods : [{ name: 'new', argumentCount, isStatic: false }, ...methods];
  const heading = [kind, name, describeHeritage(type), isEnabled && '(runs around builds)'].filter(Boolean).join(' ');
  return [`  ${heading}`, ...members.map((method) => `    ${describeMethod(method)}`)];
}

async function list(invocation: Invocation, options: LoadOptions & { interface?: string; json?: boolean }) {
  const { interface: wanted } = options;
  const loaded = await load(invocation, options);
  const modules = loaded
    .map((module) => ({
      ...module,
      types: module.types.filter((type) => !wanted || implementsInterface(type, wanted)),
    }))
    .filter(({ types, failure }) => !wanted || failure || types.length > 0);
  const enabled = choicesOf(invocation.project()).plugins;
  for (const { module, types, failure } of modules) {
    const isEnabled = ({ name }: PluginType) => enabled.some((one) => one.module === module && one.className === name);
    const lines = types.flatMap((type) => typeLines(type, isEnabled(type)));
    if (failure) printFailure(failure);
    else if (!options.json) print(printable([`plugins/${module}`, ...lines].join('\n')));
    for (const type of types) warnOfMismatches(module, type);
  }
  if (options.json) printJson(modules);
  else if (loaded.length === 0) remark('There is no .n file in plugins/. Make one with `haft plugins new NAME`.');
  else if (wanted && modules.every(({ types }) => types.length === 0)) {
    const known = loaded.flatMap(({ types }) => types.flatMap(({ interfaces }) => interfaces));
    remark(printable(`No class implements ${wanted}. ${didYouMean(wanted, known) ?? ''}`.trim()));
  }
  return modules.some(({ failure }) => failure) ? 1 : 0;
}

async function call(invocation: Invocation, path: string, json: string[], options: LoadOptions & { new?: string[] }) {
  const [, className, method] = /^(.+)\.([^.]+)$/.exec(path) ?? [];
  if (!className || !method)
    throw new HaftError('usage', `${path} does not name a method.`, 'Write pack.Class.method.');
  const { module } = findClass(await load(invocation, options), className);
  const named = { module, className, method, args: json, constructorArgs: options.new ?? [], timeout: options.timeout };
  // The result is the data, so what the plugin prints goes to stderr.
  const log: Invocation['job']['log'] = (_, lines) => invocation.job.log('err', lines);
  printJson(
    await callPlugin(invocation.context, { scope: invocation.project(), ...named }, { ...invocation.job, log }),
  );
}

async function create({ context, project, job }: Invocation, name: string) {
  const made = await createPlugin(context, project(), name, job.signal);
  remark(`Made ${listWords(made)}. Next: \`haft plugins enable ${name}\`.`);
}

async function enable(invocation: Invocation, className: string, options: LoadOptions) {
  const { module, type } = findClass(await load(invocation, options), className);
  if (!isBuildPlugin(type)) {
    const hint = `It must implement ${buildInterface}, and have a constructor without arguments.`;
    throw new HaftError('plugin-unfit', `${className} cannot run around builds.`, hint);
  }
  const others = choicesOf(invocation.project()).plugins.filter((other) => other.className !== className);
  changeChoices(invocation.project(), { plugins: [...others, { module, className }] });
  remark(`${className} now runs before and after this project's builds.`);
}

function disable({ project }: Invocation, className: string) {
  const before = choicesOf(project()).plugins;
  const plugins = before.filter((plugin) => plugin.className !== className);
  changeChoices(project(), { plugins });
  remark(
    plugins.length < before.length ? `${className} no longer runs around builds.` : `${className} was not enabled.`,
  );
}

function parseSeconds(text: string): number {
  if (Number(text) > 0 && Number(text) <= 86_400) return Number(text);
  throw new InvalidArgumentError('Use a number of seconds, up to a day.');
}

const timeoutOption = () =>
  new Option('--timeout <seconds>', 'how long a plugin may take (default: 10)').argParser(parseSeconds);
const moduleOption = () => new Option('--module <file>', 'load only this module of plugins/');

export const declare: CommandGroup = (program, host) => {
  const plugins = program.command('plugins').description("work with the Neko modules in the project's plugins/ folder");
  plugins
    .command('list')
    .description('load each module, and show its classes, interfaces and methods')
    .option('--interface <name>', 'only the classes that implement this interface')
    .addOption(moduleOption())
    .addOption(timeoutOption())
    .addOption(jsonOption())
    .action(action(host, list));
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
    .action(action(host, call));
  plugins
    .command('new')
    .description('write and build a plugin that runs before and after builds')
    .argument('<name>', 'its class name')
    .action(action(host, create));
  plugins
    .command('enable')
    .description("run a class before and after this project's builds")
    .argument('<class>', 'a class that implements haft.BuildPlugin')
    .addOption(moduleOption())
    .action(action(host, enable));
  plugins
    .command('disable')
    .description('stop running a class around builds')
    .argument('<class>')
    .action(action(host, disable));
};
