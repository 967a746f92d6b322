import { dirname, relative } from 'node:path';
import { createInterface } from 'node:readline/promises';
import type { BuildAction } from '../../shared/contract/builds';
import { splitWords } from '../../shared/words';
import type { Builder, BuilderOptions } from '../engine/build/builder';
import type { BuildFile } from '../engine/formats/description';
import { createBuilder, findBuildFile, givenOrder, namedBuildFile, severalMatches } from '../engine/operations/builds';
import type { Invocation } from './invocation';
import { printFailure, remark } from './output/terminal';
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
export async function chooseBuildFile({ context, cwd, job, project }: Invocation, named?: string): Promise<BuildFile> {
  const { folder } = project();
  if (named) return namedBuildFile(context, folder, named, cwd);
  const found = findBuildFile(context, folder, cwd);
  if (!found.mustAsk) return found;
  if (!process.stdin.isTTY) throw severalMatches(found);
  remark(found.matches.map((file, index) => `${index + 1}  ${relative(found.cwd, file)}`).join('\n'));
  const terminal = createInterface({ input: process.stdin, output: process.stderr, terminal: false });
  const answer = await terminal.question('Which one? ', { signal: job.signal }).finally(() => terminal.close());
  const file = found.matches[Number(answer) - 1];
  if (!file) throw severalMatches(found);
  return namedBuildFile(context, folder, file, dirname(file));
}

export async function orderOf(
  invocation: Invocation,
  action: BuildAction,
  named: string | undefined,
  flags: BuildFlags,
) {
  const scope = invocation.project();
  const found = await chooseBuildFile(invocation, named);
  const { target, debug, extra = '' } = flags;
  return givenOrder(invocation.context, scope, {
    ...found,
    action,
    target,
    debug,
    extra: splitWords(extra),
  });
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
