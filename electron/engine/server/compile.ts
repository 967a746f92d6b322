import { isAbsolute } from 'node:path';
import { cancelled, toFailure } from '../../../shared/errors';
import type { LogLine } from '../../../shared/log';
import { errorIn, withInfosOnStdout } from '../../../shared/problems/server-lines';
import { argumentsOf, classPathsOf, type ResolvedSection } from '../project/arguments/resolve';
import { isCommand } from '../project/arguments/sections';
import { defines, isDescription, targetOf } from '../project/arguments/target';
import { flatten, meaningOf } from '../project/arguments/tokens';
import type { Scope } from '../project/scope';
import type { Context } from '../storage/context';
import { type Job, type Log, logLines } from '../system/job';
import { runProcess } from '../system/process';
import { compilerCommand, requireDownloaded, resolveDeferred } from '../toolchain/compiler';
import { survivesAsHxml } from './protocol';
import { type BuildInputs, observerOptions, observingLog } from './reuse/observer';
import type { CompilationServer } from './server';
import { markUnfit, whyUnfit } from './unfit';
import type { WarmResult } from './warm-build';

/** For a face that can show a warm failure's problems at once, and take them back. */
export interface Doubt {
  /** The warm build has failed with these lines, and a cold one begins. The signal gives that one up. */
  raise(lines: readonly LogLine[]): AbortSignal;
  /** The cold build's lines take their place. */
  settle(lines: readonly LogLine[]): void;
}

export interface CompileOptions {
  /** Without one, the compiler runs directly. */
  server?: CompilationServer;
  stdin?: 'inherit' | 'ignore';
  /** Told, perhaps more than once, what the build has used. For that, macros are observed without a server too. */
  onInputs?(inputs: BuildInputs): void;
  /** Without one, nothing is shown of a warm failure but what the cold build says. */
  doubt?: Doubt;
  /** Told when a result of the server's stands. */
  onWarm?(): void;
  /** Told which sections are about to be compiled. */
  onSections?(sections: readonly ResolvedSection[]): void;
}

const serverFlags = new Set([
  '--wait',
  '--connect',
  '--server-listen',
  '--server-connect',
  '--prompt',
  '-prompt',
  '--no-output',
]);

const withoutCommands = (section: ResolvedSection): ResolvedSection => ({
  ...section,
  options: section.options.filter((option) => !isCommand(option)),
});

/** Programs and native compilers would block the server, hold back their output, and leave their traces in it. */
function suitsServer(section: ResolvedSection): boolean {
  const { platform, output = '' } = targetOf(section);
  const isNative = ['cpp', 'cs', 'java'].includes(platform ?? '') || (platform === 'hl' && output.endsWith('.c'));
  if (!platform || platform === 'interp' || section.unread) return false;
  // A description of the types would show the observer's mark on them, and the observer needs the dump for itself.
  if (
    section.options.some(isDescription) ||
    ['dump', 'dump-path', 'dump-dependencies'].some((name) => defines(section, name))
  )
    return false;
  if (isNative && !defines(section, 'no-compilation')) return false;
  const { options } = withoutCommands(section);
  return !options.some(({ text }) => serverFlags.has(text)) && [section.cwd, ...flatten(options)].every(survivesAsHxml);
}

const changesProcess = ({ options }: ResolvedSection) =>
  options.some((option) => option.text === '--macro' && /\bSys\.(putEnv|setCwd|exit)\b/.test(meaningOf(option)));

/** Whether `src/Main.hx` in a message could be a file of either section. */
function areConfusable(a: ResolvedSection, b: ResolvedSection): boolean {
  const relativePaths = (section: ResolvedSection) => {
    const given = classPathsOf(section).flatMap(({ option: { value = '' } }) => (isAbsolute(value) ? [] : value));
    return given.length > 0 ? given : ['.'];
  };
  return a.cwd !== b.cwd && relativePaths(a).some((path) => relativePaths(b).includes(path));
}

class Compilation {
  constructor(
    private readonly context: Context,
    private readonly scope: Scope,
    private readonly job: Job,
    private readonly options: CompileOptions,
  ) {}

  /** Cold sections in a row share one process, as they do without Haft. */
  async all(sections: readonly ResolvedSection[]): Promise<number> {
    // What a macro does to its process must reach the commands and sections after it.
    const isFit = this.options.server && !sections.some(changesProcess) && sections.every((each) => this.isFit(each));
    const server = isFit ? this.options.server : undefined;
    const steps: { server?: CompilationServer; sections: [ResolvedSection, ...ResolvedSection[]] }[] = [];
    for (const section of sections) {
      const last = steps.at(-1);
      const apart = (other: ResolvedSection) => targetOf(other).platform && areConfusable(other, section);
      if (server && suitsServer(section)) steps.push({ server, sections: [section] });
      else if (last && !last.server && (section.continues || !last.sections.some(apart))) last.sections.push(section);
      else steps.push({ sections: [section] });
    }
    for (const step of steps) {
      this.options.onSections?.(step.sections);
      const [first] = step.sections;
      const status = await (step.server ? this.warm(step.server, first) : this.cold(step.sections));
      if (status === undefined) return this.cold(sections.slice(sections.indexOf(first)));
      if (status !== 0) return status;
    }
    return 0;
  }

  private isFit(section: ResolvedSection): boolean {
    const cause = whyUnfit(this.scope, withoutCommands(section));
    if (cause !== undefined) this.job.log('step', `Building cold, because ${cause}`);
    return cause === undefined;
  }

  private direct(sections: readonly ResolvedSection[], { signal, log }: Job): Promise<number> {
    const { host } = this.context;
    const { stdin } = this.options;
    return runProcess(host, compilerCommand(host, this.scope, sections), {
      signal,
      stdin,
      showsPrompts: stdin === 'inherit' && !this.options.onInputs,
      onLines: log,
    });
  }

  private async cold(sections: readonly ResolvedSection[]): Promise<number> {
    const { onInputs } = this.options;
    if (!onInputs || /^[23]\./.test(this.scope.version)) return this.direct(sections, this.job);
    const { host } = this.context;
    const observed = sections.map((section) =>
      withoutCommands(section).options.length + section.run.length === 0
        ? section
        : { ...section, options: [...observerOptions(host), ...section.options] },
    );
    const { log, errors } = observingLog(host, this.job.log, onInputs);
    const status = await this.direct(observed, { ...this.job, log });
    // An error that passes through the observer is told in its own words by a build without it.
    return status !== 0 && errors.mentionObserver ? this.direct(sections, this.job) : status;
  }

  /** It gives nothing if the section turns out to need a process of its own. */
  private async warm(server: CompilationServer, section: ResolvedSection): Promise<number | undefined> {
    const { scope } = this;
    const { signal, log } = this.job;
    const compilation = withoutCommands(section);
    requireDownloaded(scope, section);
    // The compiler says best what is wrong with a library that haxelib lacks.
    const complete = await resolveDeferred(this.context.host, scope, section, signal).catch(() => undefined);
    if (!complete) return this.cold([section]);
    const classPaths = classPathsOf(complete).map(({ path }) => path);
    let reply: WarmResult;
    try {
      const { onInputs } = this.options;
      const args = argumentsOf(compilation);
      reply = await server.compile(scope, { cwd: section.cwd, args, classPaths, signal, log, onInputs });
    } catch (error) {
      if (signal.aborted) throw cancelled();
      const { code, message } = toFailure(error);
      log('warning', `${code === 'cancelled' ? 'The compilation server was stopped.' : message} Building without it.`);
      return this.cold([section]);
    }
    if (reply.changesEnvironment) {
      server.forget("a macro has changed the server's environment");
      markUnfit(scope, compilation, 'a macro sets an environment variable');
      return undefined;
    }
    const lines = reply.lines.map(({ stream, text }): LogLine => ({ kind: stream, text }));
    // A macro's Sys.exit comes back as a failure without a word, whatever its code.
    if (reply.failed && !lines.some(({ kind }) => kind === 'err')) return this.cold([section]);
    if (reply.failed) {
      const status = await this.confirm(server, compilation, lines);
      if (status !== 0) return status;
    } else {
      logLines(log, withInfosOnStdout(lines));
      this.options.onWarm?.();
    }
    const commands = section.options.filter(isCommand);
    return commands.length > 0 ? this.cold([{ ...section, options: commands }]) : 0;
  }

  /** Macros keep state, so a warm failure counts only once a cold build agrees. */
  private async confirm(server: CompilationServer, section: ResolvedSection, warmLines: LogLine[]): Promise<number> {
    const { doubt } = this.options;
    const lines: LogLine[] = [];
    const gather: Log = (kind, text) => {
      for (const line of [text].flat()) lines.push({ kind, text: line });
    };
    const status = await this.direct([section], { signal: doubt?.raise(warmLines) ?? this.job.signal, log: gather });
    if (doubt) doubt.settle(lines);
    else logLines(this.job.log, lines);
    // After an edit in between, the two builds did not see the same code.
    if (status !== 0 || server.hasUnseenChanges()) return status;
    const error = errorIn(warmLines);
    markUnfit(this.scope, section, `only the compilation server gave: ${error}`);
    server.forget('a build failed here that passes cold');
    this.job.log('warning', [
      `A cold build passes, so the error was the compilation server's: ${error}`,
      'This target is built cold from now on.',
    ]);
    return 0;
  }
}

/**
 * Compiles sections in order, stopping at the first that fails, and gives the exit code. The outcome is the same with a
 * server as without: `--cmd` and programs run outside it, and where it fails the compiler runs directly.
 */
export const compileSections = (
  context: Context,
  scope: Scope,
  sections: readonly ResolvedSection[],
  job: Job,
  options: CompileOptions = {},
): Promise<number> => new Compilation(context, scope, job, options).all(sections);

export const compileSection = (
  context: Context,
  scope: Scope,
  section: ResolvedSection,
  job: Job,
  options?: CompileOptions,
): Promise<number> => compileSections(context, scope, [section], job, options);
