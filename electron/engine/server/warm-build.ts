import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ownOption } from '../project/arguments/target';
import { flatten, type Option } from '../project/arguments/tokens';
import { haxeSources } from '../project/haxe-sources';
import type { Context } from '../storage/context';
import type { Environment } from '../system/environment';
import type { Input } from '../system/inputs';
import type { Log } from '../system/job';
import { ownedName } from '../system/owner';
import { realPath } from '../system/paths';
import { withScratch } from '../system/staging';
import { walk } from '../system/walk';
import { cacheArguments } from './cache-key';
import type { Connection, Patience } from './connection';
import { parseReply, type Reply, type Request, requestText } from './protocol';
import { givesTheSame } from './reuse/evidence';
import { readMacroModule } from './reuse/macro-state';
import { dumpArguments } from './reuse/module-graph';
import { type BuildInputs, macroCall, Observations, observerFolder, observerOptions } from './reuse/observer';
import { type Attempt, Reuse } from './reuse/reuse';
import type { SourceTracker } from './source-tracker';

export interface CompileRequest extends Request {
  /** Gets what macros write to the process's own streams. */
  log: Log;
  onInputs?(inputs: BuildInputs): void;
}

export interface WarmResult extends Reply {
  changesEnvironment: boolean;
}

interface Process {
  connection: Connection;
  env: Environment;
  sources: SourceTracker;
}

const mostAttempts = 3;

/** Until the compiler has said which classes macros use, it may be any. */
const classesIn = (classPath: string) =>
  walk(classPath, haxeSources).files.flatMap((file) => readMacroModule(file).classes);

/** One section of a build, in one process of the server, from one compilation to the next. */
export class WarmBuild {
  /** Settles once all is known of the first compilation. That one reuses nothing, so its result need not wait. */
  learning?: Promise<void>;
  private readonly reuse: Reuse;
  /** The same in each request, since it is a define. */
  private readonly dumpFolder: string;

  constructor(
    private readonly context: Context,
    private readonly cacheName: string,
    private readonly process: Process,
    private readonly patience: () => Patience,
  ) {
    const { layout, host } = context;
    this.dumpFolder = join(layout.staging, ownedName());
    const folders = { downloads: realPath(layout.cache), observer: realPath(observerFolder(host)) };
    this.reuse = new Reuse({ ...folders, dump: this.dumpFolder });
  }

  noteChanges(files: readonly string[]): void {
    this.reuse.noteChanges(files);
  }

  /** It gives nothing if it needs a new process. */
  async compile(request: CompileRequest): Promise<WarmResult | undefined> {
    const { reuse } = this;
    for (let count = 0; count < mostAttempts; count++) {
      const stale = await reuse.prepare((run) =>
        givesTheSame(this.context.host, this.process.env, run, request.signal),
      );
      if (reuse.isSpoilt) break;
      const { reply, attempt } = await this.attempt(request, stale);
      const { observations, beganAt } = attempt;
      const result = { ...reply, changesEnvironment: observations.changesEnvironment };
      request.onInputs?.(observations.inputs(beganAt, reuse.macroWork));
      if (reply.failed) reuse.noteFailure(observations);
      if (reply.failed || result.changesEnvironment) return result;
      if (observations.reused.length === 0) {
        this.learning = this.judge({ ...request, signal: undefined }, attempt).then(
          () => undefined,
          () => {
            reuse.isSpoilt = true;
          },
        );
        return result;
      }
      if (await this.judge(request, attempt)) return result;
    }
    return undefined;
  }

  private async attempt(request: CompileRequest, stale: string[]): Promise<{ reply: Reply; attempt: Attempt }> {
    const { connection } = this.process;
    const { loaded, classes } = this.reuse.state;
    const known = loaded ? Object.keys(loaded) : classes;
    const examined = new Set(this.reuse.hasBuilt ? known : [request.cwd, ...request.classPaths].flatMap(classesIn));
    const last = macroCall('haft.Observer.begin', [...examined].join(), this.reuse.readsResources);
    mkdirSync(this.context.layout.staging, { recursive: true });
    const beganAt = Date.now();
    const { onOutput } = connection;
    connection.onOutput = request.log;
    try {
      const { reply, observations } = await this.observe(
        request,
        [macroCall('haft.Observer.invalidate', stale)],
        [last],
      );
      // What went to the process's own pipes may be read just after the reply.
      await new Promise(setImmediate);
      return { reply, attempt: { observations, beganAt, examined } };
    } finally {
      connection.onOutput = onOutput;
    }
  }

  private async observe({ cwd, args, signal }: Request, first: Option[], last: Option[]) {
    const own = flatten([...observerOptions(this.context.host), ...first]);
    const text = requestText(cwd, [
      ...cacheArguments(this.cacheName),
      ...dumpArguments(this.dumpFolder),
      ...own,
      ...args,
      ...flatten(last),
    ]);
    const { failed, lines } = parseReply(`${await this.process.connection.send(text, this.patience(), signal)}`);
    const observations = new Observations();
    const shown = lines.flatMap((line) => {
      const rest = line.stream === 'out' ? observations.take(line.text) : line.text;
      return rest === undefined ? [] : { ...line, text: rest };
    });
    return { reply: { failed, lines: shown }, observations };
  }

  private async judge(request: CompileRequest, attempt: Attempt): Promise<boolean> {
    const { observations, beganAt } = attempt;
    const isRight = await this.reuse
      .judge(attempt, (modules, classes) => this.survey(request, modules, classes))
      .finally(() => rmSync(this.dumpFolder, { recursive: true, force: true }));
    const { sources } = this.reuse;
    this.process.sources.follow(sources, observations.classPaths, beganAt);
    const inputs = sources.map((path): Input => ({ path, aspect: 'contents' }));
    request.onInputs?.({ inputs, classPaths: [], beganAt });
    return isRight;
  }

  private async survey(request: Request, modules: string[], classes: string[]) {
    return withScratch(this.context.layout.staging, async (folder) => {
      const imports = modules.map((name) => `import ${name};`);
      const main = 'class HaftSurvey { static function run(names:String) haft.MacroState.survey(names); }';
      writeFileSync(join(folder, 'HaftSurvey.hx'), [...imports, main].join('\n'));
      const first = [ownOption('-cp', folder), macroCall('HaftSurvey.run', classes.join())];
      return (await this.observe(request, first, [])).observations;
    });
  }
}
