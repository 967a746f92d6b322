import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Failure, HaftError, toFailure } from '../../shared/errors';
import type { Problem } from '../../shared/problems/reader';
import { splitWords } from '../../shared/words';
import { BuildOutput } from '../engine/build/output';
import { downloadForBuild, foldersOf } from '../engine/build/runner';
import { createContext } from '../engine/project/context';
import type { ResolvedSection } from '../engine/project/resolve';
import { findScope, type Scope } from '../engine/project/scope';
import { defines, ownOption, targetOf } from '../engine/project/target';
import { compileSection } from '../engine/server/compile';
import { CompilationServer } from '../engine/server/server';
import type { Host } from '../engine/system/host';
import type { Job } from '../engine/system/job';
import { isInside } from '../engine/system/paths';
import { withScratch } from '../engine/system/staging';
import { type Inputs, inputsOf, namespaceOf, resolveWith } from './inputs';

export interface HaxeOptions {
  debug?: boolean;
  /** More compiler arguments. */
  extra?: string | string[];
  /** Milliseconds to wait after a build for another target, so that a server can restart before the page reloads. */
  delayForNonJsBuilds?: number;
}

export interface BundleRequest<Output> extends HaxeOptions {
  file: string;
  hasSourceMap: boolean;
  /** Builds through a compilation server, which stays until `close`. */
  isWatching: boolean;
  /** Reads the browser target's JavaScript, which is deleted afterwards. `cwd` is where it was built. */
  read(file: string, cwd: string): Output;
}

export interface BundleResult<Output> {
  /** Absent after a failure, and for a build without a browser target. */
  output?: Output;
  failed: boolean;
  problems: Problem[];
  inputs: Inputs;
}

const isForBrowser = (section: ResolvedSection) =>
  targetOf(section).platform === 'js' && !defines(section, 'hxnodejs') && !section.deferred.includes('hxnodejs');

function redirected(section: ResolvedSection, output: string, hasSourceMap: boolean): ResolvedSection {
  const options = section.options.map((option) =>
    /^--?js$/.test(option.text) ? { ...option, value: output } : option,
  );
  return { ...section, options: hasSourceMap ? [...options, ownOption('-D', 'source-map')] : options };
}

/** Builds hxml files for one bundler, with the pinned compiler and libraries. */
export class BundleBuilder {
  private readonly context;
  private readonly servers = new Map<string, CompilationServer>();
  private readonly stopper = new AbortController();

  constructor(
    host: Host,
    private readonly workingFolder: string,
    private readonly print: (line: string) => void,
  ) {
    this.context = createContext(host, { allowHooks: async () => true });
  }

  async build<Output>(request: BundleRequest<Output>): Promise<BundleResult<Output>> {
    const { file } = request;
    const log = new BuildOutput(dirname(file), (kind, lines) => {
      if (kind !== 'err') for (const line of [lines].flat()) this.print(line);
    });
    let inputs: Inputs = { files: [file], classPaths: [] };
    let failure: Failure | undefined;
    let outcome: { exitCode: number; output?: Output } = { exitCode: 1 };
    try {
      const scope = findScope(this.context.host, dirname(file));
      const cwd = this.folderFor(scope, file);
      const { extra = [], debug } = request;
      const added = [...(debug ? ['-debug'] : []), '-D', `webpack_namespace=${namespaceOf(file)}`];
      const extras = [...added, ...(typeof extra === 'string' ? splitWords(extra) : extra)];
      let sections: ResolvedSection[] = [];
      try {
        sections = resolveWith(scope, file, cwd, extras);
      } finally {
        inputs = inputsOf(scope, file, cwd, sections);
      }
      outcome = await this.compile(scope, sections, request, log);
    } catch (error) {
      failure = toFailure(error);
    }
    if (failure) log.reader.addFailure(failure);
    if (outcome.exitCode !== 0) log.reader.failed(outcome.exitCode);
    return { output: outcome.output, failed: outcome.exitCode !== 0, problems: log.reader.problems, inputs };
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
    request: BundleRequest<Output>,
    log: BuildOutput,
  ) {
    const { context } = this;
    const [browser, another] = sections.filter(isForBrowser);
    if (another) {
      const message = `${request.file} has more than one JavaScript target for the browser.`;
      throw new HaftError('many-targets', message, 'Give each its own hxml file.');
    }
    const job: Job = { signal: this.stopper.signal, log: log.log };
    const scope = await downloadForBuild(context, unsettled, sections, job);
    if (request.isWatching && !this.servers.has(scope.folder))
      this.servers.set(scope.folder, new CompilationServer(context));
    const server = this.servers.get(scope.folder);
    return withScratch(context.layout.staging, async (scratch) => {
      const script = join(scratch, 'main.js');
      for (const section of sections) {
        log.lookIn(foldersOf(section));
        const part = section === browser ? redirected(section, script, request.hasSourceMap) : section;
        const exitCode = await compileSection(context, scope, part, job, { server });
        if (exitCode !== 0) return { exitCode };
      }
      if (browser) return { exitCode: 0, output: request.read(script, browser.cwd) };
      await sleep(request.delayForNonJsBuilds ?? 0);
      return { exitCode: 0 };
    });
  }
}

/** A bundler reloads the page only if a module's text has changed. */
export const emptyModule = (isWatching: boolean): string => (isWatching ? `// Built at ${Date.now()}\n` : '');
