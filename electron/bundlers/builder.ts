import { dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Failure, HaftError, toFailure } from '../../shared/errors';
import type { Problem } from '../../shared/problems/reader';
import { downloadForBuild } from '../engine/build/needs';
import { BuildOutput } from '../engine/build/results/output';
import { foldersOf } from '../engine/build/runner';
import { LearnedInputs } from '../engine/build/watch/watch-inputs';
import { argumentsOf, type ResolvedSection } from '../engine/project/arguments/resolve';
import { defines, ownOption, targetOf } from '../engine/project/arguments/target';
import { withoutCacheEdit } from '../engine/project/cache-hints';
import { findScope, type Scope } from '../engine/project/scope';
import { compileSection } from '../engine/server/compile';
import { CompilationServer } from '../engine/server/server';
import { createContext } from '../engine/storage/context';
import type { Host } from '../engine/system/host';
import type { Job } from '../engine/system/job';
import { isInside } from '../engine/system/paths';
import { shellWord } from '../engine/system/shell-word';
import { withScratch } from '../engine/system/staging';
import { resolveDeferred } from '../engine/toolchain/compiler';
import { askInTerminal } from '../terminal-consent';
import { type Inputs, inputsOf, namespaceOf, resolveWith } from './inputs';
import { type HaxeOptions, readOptions } from './options';
import { type Built, describeProblems } from './script';

export interface BundleRequest<Output> {
  /** As the bundler's configuration has them. */
  options: Record<string, unknown>;
  file: string;
  hasSourceMap: boolean;
  /** Builds through a compilation server, which stays until `close`. */
  isWatching: boolean;
  read(built: Built): Output;
}

export interface BundleResult<Output> {
  /** Absent after a failure, and for a build without a browser target. */
  output?: Output;
  failed: boolean;
  problems: Problem[];
  /** What to give the bundler as warnings. */
  warnings: string[];
  inputs: Inputs;
}

const isForBrowser = (section: ResolvedSection) =>
  targetOf(section).platform === 'js' &&
  !['hxnodejs', 'prevent-webpack-js-output'].some((name) => defines(section, name)) &&
  !section.deferred.includes('hxnodejs');

function redirected(section: ResolvedSection, output: string, hasSourceMap: boolean): ResolvedSection {
  const options = section.options.map((option) =>
    /^--?js$/.test(option.text) ? { ...option, value: output } : option,
  );
  return { ...section, options: hasSourceMap ? [...options, ownOption('-D', 'source-map')] : options };
}

const connected = (section: ResolvedSection, server: string | undefined): ResolvedSection =>
  server ? { ...section, options: [ownOption('--connect', server), ...section.options] } : section;

const commandLine = (platform: NodeJS.Platform, section: ResolvedSection) =>
  ['haxe', ...argumentsOf(section)].map((word) => shellWord(platform, word)).join(' ');

/** Builds hxml files for one bundler, with the pinned compiler and libraries. */
export class BundleBuilder {
  private readonly context;
  private readonly servers = new Map<string, CompilationServer>();
  /** The engine's own warnings, until a build passes them on. */
  private readonly notices: string[] = [];
  private readonly stopper = new AbortController();

  constructor(
    host: Host,
    private readonly workingFolder: string,
    private readonly print: (line: string) => void,
  ) {
    this.context = createContext(host, { allowHooks: askInTerminal });
    this.context.events.on('warning', ({ message, hint = '' }) => this.notices.push(`${message} ${hint}`.trim()));
  }

  async build<Output>(request: BundleRequest<Output>): Promise<BundleResult<Output>> {
    const { file } = request;
    const printed: string[] = [];
    const log = new BuildOutput(dirname(file), (kind, lines) => {
      if (kind === 'out' && options?.emitStdoutAsWarning) printed.push([lines].flat().join('\n'));
      else if (kind !== 'err') for (const line of [lines].flat()) this.print(line);
    });
    const warnings: string[] = [];
    let options: HaxeOptions | undefined;
    let listInputs = (): Inputs => ({ files: [file], folders: [], extraPaths: [] });
    const learned = new LearnedInputs();
    let failure: Failure | undefined;
    let outcome: { exitCode: number; output?: Output } = { exitCode: 1 };
    try {
      const read = readOptions(request.options);
      options = read.options;
      warnings.push(...read.warnings);
      const scope = findScope(this.context.host, dirname(file));
      const cwd = this.folderFor(scope, file);
      const { extra, debug, watch } = options;
      const added = [...(debug ? ['-debug'] : []), '-D', `webpack_namespace=${namespaceOf(file)}`, ...extra];
      let sections: ResolvedSection[] = [];
      const extraPaths = watch.map((path) => resolve(this.workingFolder, path));
      listInputs = () => inputsOf(scope, file, cwd, sections, extraPaths, learned);
      sections = resolveWith(scope, file, cwd, added);
      outcome = await this.compile(
        scope,
        sections,
        { ...request, ...options, warn: (text) => warnings.push(text) },
        log,
        learned,
      );
    } catch (error) {
      failure = withoutCacheEdit(this.context.layout, toFailure(error));
    }
    if (failure) log.reader.addFailure(failure);
    if (outcome.exitCode !== 0) log.reader.failed(outcome.exitCode);
    const { problems } = log.reader;
    warnings.push(...this.notices.splice(0), ...(options?.ignoreWarnings ? [] : describeProblems(problems, 'warning')));
    if (printed.length > 0) warnings.push(`[HAXE STDOUT]\n${printed.join('\n')}`);
    return { output: outcome.output, failed: outcome.exitCode !== 0, problems, warnings, inputs: listInputs() };
  }

  close(): void {
    this.stopper.abort();
    for (const server of this.servers.values()) server.stop();
  }

  /** haxe-loader builds where the bundler was started. From anywhere else, the project's folder is the best guess. */
  private folderFor(scope: Scope, file: string): string {
    const { workingFolder } = this;
    if (isInside(workingFolder, file) && (scope.isGlobal || isInside(scope.folder, workingFolder)))
      return workingFolder;
    return scope.isGlobal ? dirname(file) : scope.folder;
  }

  private async compile<Output>(
    unsettled: Scope,
    sections: ResolvedSection[],
    request: BundleRequest<Output> & HaxeOptions & Pick<Built, 'warn'>,
    log: BuildOutput,
    learned: LearnedInputs,
  ) {
    const { context } = this;
    const [browser, another] = sections.filter(isForBrowser);
    if (another) {
      const message = `${request.file} has more than one JavaScript target for the browser.`;
      throw new HaftError('many-targets', message, 'Give each its own hxml file.');
    }
    const job: Job = { signal: this.stopper.signal, log: log.log };
    const scope = await downloadForBuild(context, unsettled, sections, job);
    if (request.isWatching && !request.server && !this.servers.has(scope.folder))
      this.servers.set(scope.folder, new CompilationServer(context));
    const server = request.server ? undefined : this.servers.get(scope.folder);
    return withScratch(context.layout.staging, async (scratch) => {
      const script = join(scratch, 'main.js');
      for (const section of sections) {
        log.lookIn(foldersOf(section));
        const aimed = section === browser ? redirected(section, script, request.hasSourceMap) : section;
        const part = connected(await resolveDeferred(context.host, scope, aimed, job.signal), request.server);
        // To the console, as haxe-loader does: a bundler's own log may be turned down.
        if (request.logCommand) console.log(commandLine(context.host.platform, part));
        const exitCode = await compileSection(context, scope, part, job, {
          server,
          onInputs: server && ((inputs) => learned.add(inputs)),
        });
        if (exitCode !== 0) return { exitCode };
      }
      if (browser) {
        const { sizeReport, warn } = request;
        const { output: namedOutput = script } = targetOf(browser);
        return { exitCode: 0, output: request.read({ script, cwd: browser.cwd, namedOutput, sizeReport, warn }) };
      }
      await sleep(request.delayForNonJsBuilds);
      return { exitCode: 0 };
    });
  }
}

/** A bundler reloads the page only if a module's text has changed. */
export const emptyModule = (isWatching: boolean): string => (isWatching ? `// Built at ${Date.now()}\n` : '');
