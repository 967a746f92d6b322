import { once } from 'node:events';
import { basename, resolve } from 'node:path';
import { createInterface } from 'node:readline/promises';
import { commandLine } from '../../../shared/command-line';
import type { BuildAction } from '../../../shared/contract/builds';
import { cancelled, HaftError } from '../../../shared/errors';
import { formatDuration } from '../../../shared/format';
import { splitWords } from '../../../shared/words';
import { Builder, type BuilderOptions, type Order } from '../../engine/build/builder';
import { changeChoices, choicesOf } from '../../engine/build/choice/choices';
import { type BuildFile, findBuildFile, namedBuildFile, severalMatches } from '../../engine/build/choice/modes';
import { chosenTargets, describePlan } from '../../engine/build/choice/plan';
import { frameworkOf } from '../../engine/build/frameworks/frameworks';
import { withPlugins } from '../../engine/plugins/build-hooks';
import { CompilationServer } from '../../engine/server/server';
import { fromRoot } from '../../engine/system/shown-path';
import type { Invocation } from '../invocation';
import { print, printFailure, printJson, printTable, remark } from '../output/terminal';

export interface BuildFlags {
  target?: string;
  debug?: boolean;
  extra?: string;
  haxe?: string;
  json?: boolean;
  clean?: boolean;
  update?: boolean;
  run?: boolean;
  cold?: boolean;
  path?: string[];
}

/** The named file, or the one that the mode leads to, asking in a terminal if the settings say so. */
export async function chooseBuildFile({ context, cwd, project, job }: Invocation, named?: string): Promise<BuildFile> {
  if (named) return namedBuildFile(named, cwd);
  const found = findBuildFile(context, project().folder, cwd);
  if (!found.mustAsk) return found;
  if (!process.stdin.isTTY) throw severalMatches(found);
  remark(found.matches.map((file, index) => `${index + 1}  ${basename(file)}`).join('\n'));
  const terminal = createInterface({ input: process.stdin, output: process.stderr, terminal: false });
  const answer = await terminal.question('Which one? ', { signal: job.signal }).finally(() => terminal.close());
  const file = found.matches[Number(answer) - 1];
  if (!file) throw severalMatches(found);
  return { file, cwd: found.cwd };
}

export async function orderOf(
  invocation: Invocation,
  action: BuildAction,
  named: string | undefined,
  flags: BuildFlags,
) {
  const found = await chooseBuildFile(invocation, named);
  const chosen = () => chosenTargets(invocation.context, invocation.project(), found);
  const target = flags.target ?? (frameworkOf(found.file) && chosen().target);
  const runTarget = action === 'run' ? chosen().activeTarget : undefined;
  const order: Order = {
    ...found,
    action,
    target,
    runTarget,
    debug: flags.debug,
    extra: splitWords(flags.extra ?? ''),
  };
  return order;
}

export function builderFor({ context, project, job }: Invocation, options: Partial<BuilderOptions> = {}): Builder {
  const usual = { project: project().folder, scope: project, log: job.log, withPlugins, stdin: 'inherit' as const };
  const builder = new Builder(context, { ...usual, onFailure: printFailure, ...options });
  job.signal.addEventListener('abort', () => builder.stop());
  return builder;
}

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
  const trials = await builderFor(invocation, { log: toStderr }).tryVersions(order, versions);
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

export async function build(invocation: Invocation, named: string | undefined, flags: BuildFlags): Promise<number> {
  const order = await orderOf(invocation, flags.clean ? 'clean' : flags.update ? 'update' : 'build', named, flags);
  if (flags.haxe !== undefined) return tryVersions(invocation, order, flags);
  return (await buildOnce(invocation, order, flags)).exitCode;
}

export async function check(invocation: Invocation, named: string | undefined, flags: BuildFlags): Promise<number> {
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

export async function run(invocation: Invocation, operands: string[], flags: BuildFlags): Promise<number> {
  const { named, runArguments } = splitOperands(operands);
  const order = { ...(await orderOf(invocation, 'run', named, flags)), runArguments };
  const { builder, exitCode } = await buildOnce(invocation, order, flags);
  if (builder.activity.preview) await untilStopped(invocation.job.signal);
  await builder.checked;
  return exitCode || builder.launcher.exited;
}

export async function watch(invocation: Invocation, operands: string[], flags: BuildFlags): Promise<void> {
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

export async function mode(invocation: Invocation, wanted?: 'default' | 'project', named?: string, json?: boolean) {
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
