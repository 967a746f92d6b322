import { buildInterface, type PluginModule, type PluginType } from '../../../shared/contract/plugins';
import { HaftError } from '../../../shared/errors';
import { listWords } from '../../../shared/format';
import { didYouMean } from '../../../shared/nearest';
import { describeHeritage, describeMethod, implementsInterface, isBuildPlugin } from '../../../shared/plugins';
import { changeChoices, choicesOf } from '../../engine/build/choice/choices';
import { PluginHost } from '../../engine/plugins/host';
import { loadModules, parseArgument, pluginFiles, requireModule } from '../../engine/plugins/modules';
import { createPlugin } from '../../engine/plugins/new-plugin';
import type { Invocation } from '../invocation';
import { print, printable, printFailure, printJson, remark } from '../output/terminal';

interface LoadOptions {
  module?: string;
  timeout?: number;
}

async function load({ context, project, job }: Invocation, { module, timeout }: LoadOptions) {
  const scope = project();
  const files = module ? [requireModule(scope.folder, module.replace(/^plugins[\\/]/, ''))] : pluginFiles(scope.folder);
  const host = await PluginHost.prepare(context, scope, job.signal, timeout);
  return { host, modules: await loadModules(host, job.signal, files) };
}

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

export async function list(invocation: Invocation, options: LoadOptions & { interface?: string; json?: boolean }) {
  const { folder } = invocation.project();
  const { interface: wanted } = options;
  const loaded = pluginFiles(folder).length > 0 || options.module ? (await load(invocation, options)).modules : [];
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

export async function call(
  invocation: Invocation,
  path: string,
  json: string[],
  options: LoadOptions & { new?: string[] },
) {
  const [, className, method] = /^(.+)\.([^.]+)$/.exec(path) ?? [];
  if (!className || !method)
    throw new HaftError('usage', `${path} does not name a method.`, 'Write pack.Class.method.');
  const [args, constructorArgs] = [json.map(parseArgument), (options.new ?? []).map(parseArgument)];
  const { host, modules } = await load(invocation, options);
  const { module } = findClass(modules, className);
  // The result is the data, so what the plugin prints goes to stderr.
  const log: Invocation['job']['log'] = (_, lines) => invocation.job.log('err', lines);
  const { result } = await host.run(module, { className, method, args, constructorArgs }, { ...invocation.job, log });
  printJson(result ?? null);
}

export async function create({ context, project, job }: Invocation, name: string) {
  const made = await createPlugin(context, project(), name, job.signal);
  remark(`Made ${listWords(made)}. Next: \`haft plugins enable ${name}\`.`);
}

export async function enable(invocation: Invocation, className: string, options: LoadOptions) {
  const { host, modules } = await load(invocation, options);
  const { module, type } = findClass(modules, className);
  if (!isBuildPlugin(type)) {
    const hint = `It must implement ${buildInterface}, and have a constructor without arguments.`;
    throw new HaftError('plugin-unfit', `${className} cannot run around builds.`, hint);
  }
  const others = choicesOf(host.scope).plugins.filter((other) => other.className !== className);
  changeChoices(host.scope, { plugins: [...others, { module, className }] });
  remark(`${className} now runs before and after this project's builds.`);
}

export function disable({ project }: Invocation, className: string) {
  const before = choicesOf(project()).plugins;
  const plugins = before.filter((plugin) => plugin.className !== className);
  changeChoices(project(), { plugins });
  remark(
    plugins.length < before.length ? `${className} no longer runs around builds.` : `${className} was not enabled.`,
  );
}
