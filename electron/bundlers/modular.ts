import { mkdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { errorMessage, HaftError } from '../../shared/errors';
import type { Built, SourceMap } from './script';

export interface SplitPart {
  name: string;
  source?: { content: string };
  map?: { content: string | SourceMap };
}

type GraphHook = (...args: unknown[]) => unknown;

function loadModular(cwd: string, need: string) {
  const load = createRequire(join(cwd, 'package.json'));
  try {
    return { split: load('haxe-modular/tool/bin/split'), hooks: load('haxe-modular/bin/hooks') };
  } catch {
    const message = `${need}, but haxe-modular is not installed in ${cwd}.`;
    throw new HaftError('no-modular', message, 'Run `npm install --save-dev haxe-modular`.');
  }
}

/** `work` is synchronous, so nothing else can print meanwhile. */
function withConsoleLog<Result>(log: typeof console.log, work: () => Result): Result {
  const usual = console.log;
  console.log = log;
  try {
    return work();
  } finally {
    console.log = usual;
  }
}

/** Runs the project's haxe-modular, which cuts out `modules` and writes the size report if that is wanted. */
export function runModular(built: Built, modules: string[], hasSourceMap: boolean): SplitPart[] {
  const { script, cwd, namedOutput, sizeReport, warn } = built;
  const need = modules.length > 0 ? 'The build loads modules on demand' : 'The option sizeReport is on';
  const { split, hooks } = loadModular(cwd, need);
  if (sizeReport) mkdirSync(dirname(namedOutput), { recursive: true });
  // It prints each of its steps, and has no switch for that. The project's own hooks may still print.
  const { log } = console;
  const keepWarnings = (line: unknown) => /^\W*warning/i.test(String(line)) && warn(`haxe-modular: ${line}`);
  const graphHooks = hooks
    .getGraphHooks()
    ?.map((hook: GraphHook | null) => hook && ((...args: unknown[]) => withConsoleLog(log, () => hook(...args))));
  const [isCommonJs, debugsSourceMap] = [true, false];
  try {
    const parts: SplitPart[] = withConsoleLog(keepWarnings, () =>
      split.run(script, namedOutput, modules, hasSourceMap, isCommonJs, debugsSourceMap, sizeReport, graphHooks),
    );
    return parts.filter((part) => part?.source);
  } catch (error) {
    const hint = 'It reads JavaScript up to ES2020. Check the code that the build includes, and any haxe-split-hook.';
    throw new HaftError('modular', `haxe-modular failed on the compiler's output: ${errorMessage(error)}`, hint);
  }
}
