import { once } from 'node:events';
import { basename, resolve } from 'node:path';
import { Option } from 'commander';
import type { BuildAction } from '../../../shared/contract/builds';
import { cancelled, HaftError } from '../../../shared/errors';
import { formatDuration } from '../../../shared/format';
import { splitLines } from '../../../shared/hxml';
import type { Builder, BuilderOptions } from '../../engine/build/builder';
import type { ChosenBuild } from '../../engine/build/order';
import {
  compareVersionsOf,
  inOrderOfOutputs,
  partOf,
  requireOwnOutputs,
  requireVersions,
  select,
} from '../../engine/operations/builds';
import { CompilationServer } from '../../engine/operations/server';
import { downloadCompiler } from '../../engine/operations/toolchain';
import type { Scope } from '../../engine/project/scope';
import type { Log } from '../../engine/system/job';
import type { BuildFlags } from '../build-orders';
import { builderFor, selectionsOf, withFlags } from '../build-orders';
import type { Invocation } from '../invocation';
import { printTable } from '../output/table';
import { printable, printJson, remark } from '../output/terminal';
import type { CommandGroup } from './define';
import { action, allOption, configOption, extraOption, ignoreScriptsOption, jsonOption } from './define';

async function untilStopped(signal: AbortSignal): Promise<void> {
  // Watches do not keep Node running.
  const timer = setInterval(() => undefined, 60_000);
  if (!signal.aborted) await once(signal, 'abort');
  clearInterval(timer);
}

const toStderr: Invocation['job']['log'] = (_, lines) => remark([lines].flat().join('\n'));

/** With several parts, each line says whose it is, and none reads the terminal. */
function buildersFor(
  invocation: Invocation,
  parts: readonly ChosenBuild[],
  options: Partial<BuilderOptions>,
): Builder[] {
  if (parts.length === 1) return [builderFor(invocation, options)];
  const { log: shared = invocation.job.log } = options;
  return parts.map((one) => {
    const part = partOf(invocation.project().folder, one);
    const label = `[${printable(part || basename(one.file))}] `;
    const log: Log = (kind, lines) =>
      shared(
        kind,
        [lines]
          .flat()
          .flatMap(splitLines)
          .map((line) => label + line),
      );
    return builderFor(invocation, { ...options, part, log, stdin: 'ignore' });
  });
}

async function buildOnce(
  invocation: Invocation,
  parts: ChosenBuild[],
  action: BuildAction,
  flags: BuildFlags,
  scope = invocation.project,
) {
  const log = flags.json ? toStderr : invocation.job.log;
  const builders = buildersFor(invocation, parts, { log, scope, skipsNekoCheck: action !== 'run' });
  const statuses = await inOrderOfOutputs(invocation.context, scope(), parts, (one, index) =>
    (builders[index] as Builder).build({ ...one, action }),
  );
  if (statuses.some(({ state }) => state === 'stopped')) throw cancelled();
  const results = statuses.map((status, index) => ({ ...status, problems: builders[index]?.output.reader.problems }));
  if (flags.json) printJson(flags.all ? results : results[0]);
  return { builders, exitCode: statuses.map(({ exitCode = 1 }) => exitCode).find(Boolean) ?? 0 };
}

const versionsIn = (list: string) => list.split(/[\s,]+/).filter(Boolean);

async function tryVersions(
  invocation: Invocation,
  order: ChosenBuild,
  { haxe = '', json }: BuildFlags,
): Promise<number> {
  const versions = versionsIn(haxe);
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
  const parts = await selectionsOf(invocation, named, flags);
  if (flags.haxe !== undefined) return tryVersions(invocation, parts[0], flags);
  return (await buildOnce(invocation, parts, flags.clean ? 'clean' : flags.update ? 'update' : 'build', flags))
    .exitCode;
}

async function check(invocation: Invocation, named: string | undefined, flags: BuildFlags): Promise<number> {
  return (await buildOnce(invocation, await selectionsOf(invocation, named, flags), 'check', flags)).exitCode;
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

const withArguments = (one: ChosenBuild, operands: string[]): ChosenBuild => ({
  ...one,
  runArguments: [...(one.runArguments ?? []), ...splitOperands(operands).runArguments],
});

async function partsToRun(invocation: Invocation, operands: string[], flags: BuildFlags): Promise<ChosenBuild[]> {
  const parts = await selectionsOf(invocation, splitOperands(operands).named, flags, true);
  requireOwnOutputs(invocation.context, invocation.project(), parts);
  return parts.map((one) => withArguments(one, operands));
}

async function run(invocation: Invocation, operands: string[], flags: BuildFlags): Promise<number> {
  const parts = await partsToRun(invocation, operands, flags);
  const runOn = async (scope: () => Scope) => {
    const { builders, exitCode } = await buildOnce(invocation, parts, 'run', flags, scope);
    if (builders.some(({ activity }) => activity.preview)) await untilStopped(invocation.job.signal);
    await Promise.all(builders.map(({ checked }) => checked));
    const codes = await Promise.all(builders.map(({ launcher }) => launcher.exited));
    return exitCode || (codes.find(Boolean) ?? 0);
  };
  if (flags.haxe === undefined) return runOn(invocation.project);
  let exitCode = 0;
  for (const version of requireVersions(versionsIn(flags.haxe))) {
    const scope = await downloadCompiler(invocation.context, { scope: invocation.project(), version }, invocation.job);
    exitCode = (await runOn(() => scope)) || exitCode;
  }
  return exitCode;
}

async function watch(invocation: Invocation, operands: string[], flags: BuildFlags): Promise<void> {
  const { context, cwd, job } = invocation;
  const parts = await partsToRun(invocation, operands, flags);
  const paths = flags.path?.map((path) => resolve(cwd, path)) ?? [];
  const server = new CompilationServer(context);
  const builders = buildersFor(invocation, parts, { server: () => server });
  job.log('step', 'Watching for changes. Press Ctrl+C to stop.');
  // A configuration may be edited meanwhile.
  const renewed = ({ configuration, ...first }: ChosenBuild): ChosenBuild => {
    if (!configuration) return first;
    const [one] = select(context, invocation.project().folder, { start: cwd, configuration });
    return withArguments(withFlags(invocation, one, flags, true), operands);
  };
  for (const [index, first] of parts.entries())
    builders[index]?.watch(() => {
      const one = renewed(first);
      const watchPaths = [...(one.watchPaths ?? []), ...paths];
      return { ...one, action: flags.run ? 'run' : 'build', watchPaths, mayBeWarm: !flags.cold };
    });
  await untilStopped(job.signal);
  for (const builder of builders) builder.unwatch();
  await Promise.all(builders.map((builder) => builder.stop()));
  server.stop();
}

const fileHelp = 'an hxml, Lime or Flow file; by default the one that `haft mode` shows';
const operandsHelp = `[file] [-- arguments]: ${fileHelp}, and the program's arguments`;

export const declare: CommandGroup = (program, host) => {
  const compiling = (name: string, description: string) =>
    program
      .command(name)
      .description(description)
      .addOption(configOption())
      .option('-t, --target <target>', "one target of an hxml file, by number or platform; or Lime's or Flow's target")
      .option('--debug', 'build with debug information')
      .addOption(extraOption())
      .addOption(ignoreScriptsOption());

  compiling('build', 'build with the pinned compiler and libraries, downloading them if need be')
    .argument('[file]', fileHelp)
    .addOption(allOption().conflicts('haxe'))
    .option('--haxe <versions>', 'try each of these versions, such as 4.2.5,4.3.6, and leave the pin alone')
    .addOption(new Option('--clean', 'delete the output instead').conflicts(['haxe', 'update']))
    .addOption(new Option('--update', "for Lime: update the output's assets instead").conflicts('haxe'))
    .addOption(jsonOption())
    .action(action(host, build));

  compiling('run', 'build, then run the output, or serve it if it is for a browser')
    .argument('[operands...]', operandsHelp)
    .usage('[options] [file] [-- arguments]')
    .addOption(allOption())
    .option('--haxe <versions>', 'run with each of these versions, and leave the pin alone')
    .action(action(host, run));

  compiling('watch', 'build after each change, with a warm compiler')
    .argument('[operands...]', operandsHelp)
    .usage('[options] [file] [-- arguments]')
    .addOption(allOption())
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
};
