import { dirname, join } from 'node:path';
import { HaftError, toFailure } from '../../../shared/errors';
import { downloadForBuild } from '../build/needs';
import { BuildOutput } from '../build/results/output';
import { foldersOf } from '../build/sections';
import { LearnedInputs } from '../build/watch/watch-inputs';
import type { ResolvedSection } from '../project/arguments/resolve';
import { argumentsOf } from '../project/arguments/resolve';
import { defines, ownOption, targetOf } from '../project/arguments/target';
import { withoutCacheEdit } from '../project/cache-hints';
import { sourceOrEmpty } from '../project/haxe-sources';
import type { Scope } from '../project/scope';
import { findScope } from '../project/scope';
import { compileSection } from '../server/compile';
import { CompilationServer } from '../server/server';
import type { Context } from '../storage/context';
import type { Job } from '../system/job';
import { isInside } from '../system/paths';
import { fromRoot } from '../system/shown-path';
import { withScratch } from '../system/staging';
import { walk } from '../system/walk';
import { resolveDeferred } from '../toolchain/compiler';
import type { Inputs } from './bundler-inputs';
import { inputsOf, resolveWith } from './bundler-inputs';

export { sourceOrEmpty } from '../project/haxe-sources';

export interface BundlerBuild<Output> {
  file: string;
  /** More arguments for every section. */
  added: string[];
  /** More files and folders to watch. */
  extraPaths: string[];
  hasSourceMap: boolean;
  /** Builds through a compilation server, which stays until `close`. */
  isWatching: boolean;
  /** The address of the user's own server. */
  server?: string;
  onCommand?(words: string[]): void;
  /** Given the script for the browser, while it is there. */
  read(built: { script: string; cwd: string; namedOutput: string }): Output;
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

/** A custom generator may write more scripts beside the one that it is asked for. */
function requireOneScript(file: string, script: string): void {
  const folder = dirname(script);
  const { files } = walk(folder, {
    enters: () => true,
    takes: (name, path) => /\.[cm]?js$/.test(name) && path !== script,
  });
  const code = files.length > 0 ? sourceOrEmpty(script) : '';
  const needed = files
    .map((path) => fromRoot(folder, path))
    .filter((name) => code.includes(`./${name.replace(/\.\w+$/, '')}`));
  if (needed.length === 0) return;
  throw new HaftError(
    'many-scripts',
    `${file} has a generator that writes several scripts, such as ${needed[0]}. A bundler can take only one from an hxml file.`,
    'Build it with `haft watch`, and import the script that it writes instead.',
  );
}

/** Builds hxml files for one bundler, which was started in `workingFolder`. */
export class BundlerCompiler {
  private readonly servers = new Map<string, CompilationServer>();

  constructor(
    private readonly context: Context,
    private readonly workingFolder: string,
  ) {}

  /** A failure is among the problems; it is never thrown. */
  async build<Output>(request: BundlerBuild<Output>, { signal, log }: Job) {
    const { file, added, extraPaths } = request;
    const output = new BuildOutput(dirname(file), log);
    const learned = new LearnedInputs();
    let listInputs = (): Inputs => ({ files: [file], folders: [], extraPaths: [] });
    let outcome: { exitCode: number; output?: Output } = { exitCode: 1 };
    try {
      const scope = findScope(this.context.host, dirname(file));
      const cwd = this.folderFor(scope, file);
      let sections: ResolvedSection[] = [];
      listInputs = () => inputsOf(scope, file, cwd, sections, extraPaths, learned);
      sections = resolveWith(scope, file, cwd, added);
      outcome = await this.compile(scope, sections, request, { output, learned, signal });
    } catch (error) {
      output.reader.addFailure(withoutCacheEdit(this.context.layout, toFailure(error)));
    }
    if (outcome.exitCode !== 0) output.reader.failed(outcome.exitCode);
    return {
      output: outcome.output,
      failed: outcome.exitCode !== 0,
      problems: output.reader.problems,
      inputs: listInputs(),
    };
  }

  close(): void {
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
    request: BundlerBuild<Output>,
    { output, learned, signal }: { output: BuildOutput; learned: LearnedInputs; signal: AbortSignal },
  ) {
    const { context } = this;
    const [browser, another] = sections.filter(isForBrowser);
    if (another) {
      const message = `${request.file} has more than one JavaScript target for the browser.`;
      throw new HaftError('many-targets', message, 'Give each its own hxml file.');
    }
    const job = { signal, log: output.log };
    const scope = await downloadForBuild(context, unsettled, sections, job);
    if (request.isWatching && !request.server && !this.servers.has(scope.folder))
      this.servers.set(scope.folder, new CompilationServer(context));
    const server = request.server ? undefined : this.servers.get(scope.folder);
    const connection = request.server ? [ownOption('--connect', request.server)] : [];

    return withScratch(context.layout.staging, async (scratch) => {
      const script = join(scratch, 'main.js');
      for (const section of sections) {
        output.lookIn(foldersOf(section));
        const aimed = section === browser ? redirected(section, script, request.hasSourceMap) : section;
        const complete = await resolveDeferred(context.host, scope, aimed, signal);
        const part = { ...complete, options: [...connection, ...complete.options] };
        request.onCommand?.(['haxe', ...argumentsOf(part)]);
        const exitCode = await compileSection(context, scope, part, job, {
          server,
          onInputs: server && ((inputs) => learned.add(inputs)),
        });
        if (exitCode !== 0) return { exitCode };
      }
      if (browser) requireOneScript(request.file, script);
      return {
        exitCode: 0,
        output: browser && request.read({ script, cwd: browser.cwd, namedOutput: targetOf(browser).output ?? script }),
      };
    });
  }
}
