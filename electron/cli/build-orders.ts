import { dirname, relative } from 'node:path';
import { createInterface } from 'node:readline/promises';
import { HaftError } from '../../shared/errors';
import { splitWords } from '../../shared/words';
import type { Builder, BuilderOptions } from '../engine/build/builder';
import type { Selected } from '../engine/build/choice/select';
import type { ChosenBuild } from '../engine/build/order';
import {
  createBuilder,
  namedBuildFile,
  select,
  severalMatches,
  toolOf,
  withChosenTargets,
} from '../engine/operations/builds';
import type { Invocation } from './invocation';
import { printFailure, remark } from './output/terminal';
export interface BuildFlags {
  config?: string;
  all?: boolean;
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

async function askWhich({ context, job }: Invocation, project: string, found: Selected): Promise<Selected> {
  const { matches = [] } = found;
  if (!process.stdin.isTTY) throw severalMatches(found);
  remark(matches.map((file, index) => `${index + 1}  ${relative(found.cwd, file)}`).join('\n'));
  const terminal = createInterface({ input: process.stdin, output: process.stderr, terminal: false });
  const answer = await terminal.question('Which one? ', { signal: job.signal }).finally(() => terminal.close());
  const file = matches[Number(answer) - 1];
  if (!file) throw severalMatches(found);
  return { ...found, ...namedBuildFile(context, project, file, dirname(file)) };
}

/** What the flags or the mode lead to, asking in a terminal if the settings say so. */
export async function selectionsOf(invocation: Invocation, file: string | undefined, flags: BuildFlags, isRun = false) {
  const { context, cwd: start } = invocation;
  const scope = invocation.project();
  const { config: configuration, all: isAll } = flags;
  if ([file, configuration, isAll].filter(Boolean).length > 1)
    throw new HaftError('bad-arguments', 'A file, --config and --all each say what to build.', 'Give one of them.');
  const all = select(context, scope.folder, { start, file, configuration, isAll });
  if (all[0].mustAsk) all[0] = await askWhich(invocation, scope.folder, all[0]);
  return all.map((one) => withFlags(invocation, one, flags, isRun)) as [ChosenBuild, ...ChosenBuild[]];
}

export function withFlags(
  { context, project }: Invocation,
  one: ChosenBuild,
  flags: BuildFlags,
  isRun: boolean,
): ChosenBuild {
  const { target = one.target, debug = one.debug, extra = '' } = flags;
  const flagged = { ...one, target, debug, extra: [...(one.extra ?? []), ...splitWords(extra)] };
  return isRun || toolOf(one.file) ? withChosenTargets(context, project(), flagged) : flagged;
}

export function builderFor({ context, project, job }: Invocation, options: Partial<BuilderOptions> = {}): Builder {
  const usual = { project: project().folder, scope: project, log: job.log, stdin: 'inherit' as const };
  const builder = createBuilder(context, {
    ...usual,
    onFailure: printFailure,
    onAdvice: (advice) => printFailure(advice, 'warning'),
    ...options,
  });
  job.signal.addEventListener('abort', () => builder.stop());
  return builder;
}
