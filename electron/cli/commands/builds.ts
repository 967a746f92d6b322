import { once } from 'node:events';
import { resolve } from 'node:path';
import { Argument, Option } from 'commander';
import { commandLine } from '../../../shared/command-line';
import { cancelled, HaftError } from '../../../shared/errors';
import { formatDuration } from '../../../shared/format';
import type { Order } from '../../engine/build/builder';
import {
  changeChoices,
  choicesOf,
  compareVersionsOf,
  describePlan,
  findBuildFile,
} from '../../engine/operations/builds';
import { CompilationServer } from '../../engine/operations/server';
import { fromRoot } from '../../engine/system/shown-path';
import type { BuildFlags } from '../build-orders';
import { builderFor, chooseBuildFile, orderOf } from '../build-orders';
import type { Invocation } from '../invocation';
import { printTable } from '../output/table';
import { print, printFailure, printJson, remark } from '../output/terminal';
import type { CommandGroup } from './define';
import { action, ignoreScriptsOption, jsonOption } from './define';

async function untilStopped(signal: AbortSignal): Promise<void> {
  // Watches do not keep Node running.
  const timer = setInterval(() => undefined, 60_000);
  if (!signal.aborted) await once(signal, 'abort');
  clearInterval(timer);
}

const toStderr: Invocation['job']['log'] = (_, lines) => remark([lines].flat().join('\n'));

async function buildOnce(invocation: Invocation, order: Order, flags: BuildFlags) {
  const log = flags.json ? toStderr : invocation.job.log;
  const builder = builderFor(invocation, { log, skipsNekoCheck: order.action !== 'run' });
  const status = await builder.build(order);
  if (status.state === 'stopped') throw cancelled();
  if (flags.json) printJson({ ...status, problems: builder.output.reader.problems });
  return { builder, exitCode: status.exitCode ?? 1 };
}

async function tryVersions(invocation: Invocation, order: Order, { haxe = '', json }: BuildFlags): Promise<number> {
  const versions = haxe.split(/[\s,]+/).filter(Boolean);
  const trials = await compareVersionsOf(invocation.context, builderFor(invocation, { log: toStderr }), {
    scope: invocation.project(),
    request: order,
    versions,
  });
  if (invocation.job.signal.aborted) throw cancelled();
  const rows = trials.map(({ version, state, milliseconds, summary }) => [
    version,
    state,
    milliseconds === undefined ? '' : formatDuration(milliseconds),
    summary,
  ]);
  if (json) printJson(trials);
  else printTable(['Haxe', 'Result', 'Time', 'Notes'], rows);
  return trials.every(({ state }) => state === 'succeeded') ? 0 : 1;
}

async function build(invocation: Invocation, named: string | undefined, flags: BuildFlags): Promise<number> {
  const order = await orderOf(invocation, flags.clean ? 'clean' : flags.update ? 'update' : 'build', named, flags);
  if (flags.haxe !== undefined) return tryVersions(invocation, order, flags);
  return (await buildOnce(invocation, order, flags)).exitCode;
}

async function check(invocation: Invocation, named: string | undefined, flags: BuildFlags): Promise<number> {
  return (await buildOnce(invocation, await orderOf(invocation, 'check', named, flags), flags)).exitCode;
}

/** Parts `[file] [-- arguments]`, which commander gives as one list. */
function splitOperands(operands: string[]): { named?: string; runArguments: string[] } {
  const dashes = process.argv.indexOf('--');
  const [named, ...rest] = operands.slice(0, operands.length - (dashes < 0 ? 0 : process.argv.length - dashes - 1));
  if (rest.length === 0) return { named, runArguments: operands.slice(named ? 1 : 0) };
  throw new HaftError(
    'bad-arguments',
    `${rest[0]} is one build file too many.`,
    "Put the program's arguments after --.",
  );
}

async function run(invocation: Invocation, operands: string[], flags: BuildFlags): Promise<number> {
  const { named, runArguments } = splitOperands(operands);
  const order = { ...(await orderOf(invocation, 'run', named, flags)), runArguments };
  const { builder, exitCode } = await buildOnce(invocation, order, flags);
  if (builder.activity.preview) await untilStopped(invocation.job.signal);
  await builder.checked;
  return exitCode || builder.launcher.exited;
}

async function watch(invocation: Invocation, operands: string[], flags: BuildFlags): Promise<void> {
  const { context, cwd, job } = invocation;
  const { named, runArguments } = splitOperands(operands);
  const order = await orderOf(invocation, flags.run ? 'run' : 'build', named, flags);
  const watchPaths = flags.path?.map((path) => resolve(cwd, path)) ?? [];
  const server = new CompilationServer(context);
  const builder = builderFor(invocation, { server: () => server });
  job.log('step', 'Watching for changes. Press Ctrl+C to stop.');
  builder.watch(() => ({ ...order, runArguments, watchPaths, mayBeWarm: !flags.cold }));
  await untilStopped(job.signal);
  builder.unwatch();
  await builder.stop();
  server.stop();
}

async function mode(
  invocation: Invocation,
  wanted: 'default' | 'project' | undefined,
  named: string | undefined,
  { json }: BuildFlags,
) {
  const { context, cwd } = invocation;
  const scope = invocation.project();
  const choices = () => choicesOf(scope);
  if (wanted === 'default' && named)
    throw new HaftError(
      'bad-arguments',
      'Default mode takes no file.',
      `Use ${commandLine('haft mode project', named)}.`,
    );
  if (wanted === 'default') changeChoices(scope, { mode: wanted });
  if (wanted === 'project') {
    const kept = named ? undefined : choices().file;
    const file = kept || fromRoot(scope.folder, (await chooseBuildFile(invocation, named)).file);
    changeChoices(scope, { mode: wanted, file });
  }
  const current = choices().mode;
  if (!json) print(current);
  try {
    const plan = describePlan(context, scope, findBuildFile(context, scope.folder, cwd));
    if (json) return printJson({ mode: current, ...plan });
    print(`Builds ${plan.file} in ${resolve(scope.folder, plan.folder)}`);
    if (plan.targets.length > 1) print(`Targets: ${plan.targets.join(', ')}`);
  } catch (error) {
    if (!(error instanceof HaftError)) throw error;
    if (json) printJson({ mode: current });
    printFailure(error, 'warning');
  }
}

const fileHelp = 'an hxml, Lime or Flow file; by default the one that `haft mode` shows';
const operandsHelp = `[file] [-- arguments]: ${fileHelp}, and the program's arguments`;

export const declare: CommandGroup = (program, host) => {
  const compiling = (name: string, description: string) =>
    program
      .command(name)
      .description(description)
      .option('-t, --target <target>', "one target of an hxml file, by number or platform; or Lime's or Flow's target")
      .option('--debug', 'build with debug information')
      .option('--extra <arguments>', 'more arguments for the compiler, such as "-D fast"')
      .addOption(ignoreScriptsOption());

  compiling('build', 'build with the pinned compiler and libraries, downloading them if need be')
    .argument('[file]', fileHelp)
    .option('--haxe <versions>', 'try each of these versions, such as 4.2.5,4.3.6, and leave the pin alone')
    .addOption(new Option('--clean', 'for Lime and Flow: delete the output instead').conflicts(['haxe', 'update']))
    .addOption(new Option('--update', "for Lime: update the output's assets instead").conflicts('haxe'))
    .addOption(jsonOption())
    .action(action(host, build));

  compiling('run', 'build, then run the output, or serve it if it is for a browser')
    .argument('[operands...]', operandsHelp)
    .usage('[options] [file] [-- arguments]')
    .action(action(host, run));

  compiling('watch', 'build after each change, with a warm compiler')
    .argument('[operands...]', operandsHelp)
    .usage('[options] [file] [-- arguments]')
    .option('--run', 'restart the program, or reload the preview, after each build')
    .option('--cold', 'build without the compilation server')
    .option('--path <path>', 'also watch this file or folder; may be repeated', (path, paths: string[] = []) => [
      ...paths,
      path,
    ])
    .action(action(host, watch));

  compiling('check', 'find calls that lose `this` on Neko')
    .argument('[file]', fileHelp)
    .addOption(jsonOption())
    .action(action(host, check));

  program
    .command('mode')
    .description('show or set how the build file is chosen')
    .addArgument(new Argument('[mode]', 'search upwards from here, or pin one file').choices(['default', 'project']))
    .argument('[file]', 'the file to pin')
    .addOption(jsonOption())
    .action(action(host, mode));
};
