import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { toFailure } from '../../shared/errors';
import type { Problem } from '../../shared/problems/reader';
import { type Inputs, namespaceOf } from '../engine/operations/bundler-inputs';
import type { BundlerBuild } from '../engine/operations/bundlers';
import { BundlerCompiler } from '../engine/operations/bundlers';
import { createContext } from '../engine/operations/context';
import type { Host } from '../engine/system/host';
import type { Log } from '../engine/system/job';
import { shellWord } from '../engine/system/shell-word';
import { askInTerminal } from '../terminal-consent';
import { readOptions } from './options';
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

/** Builds hxml files for one bundler, with the pinned compiler and libraries. */
export class BundleBuilder {
  private readonly compiler: BundlerCompiler;
  /** The engine's own warnings, until a build passes them on. */
  private readonly notices: string[] = [];
  private readonly stopper = new AbortController();

  constructor(
    private readonly host: Host,
    private readonly workingFolder: string,
    private readonly print: (line: string) => void,
  ) {
    const context = createContext(host, { allowHooks: askInTerminal });
    context.events.on('warning', ({ message, hint = '' }) => this.notices.push(`${message} ${hint}`.trim()));
    this.compiler = new BundlerCompiler(context, workingFolder);
  }

  async build<Output>({ options: given, read, ...request }: BundleRequest<Output>): Promise<BundleResult<Output>> {
    let checked: ReturnType<typeof readOptions>;
    try {
      checked = readOptions(given);
    } catch (error) {
      const { message, hint } = toFailure(error);
      const inputs = { files: [request.file], folders: [], extraPaths: [] };
      return { failed: true, problems: [{ kind: 'error', message: `${message}\n${hint}` }], warnings: [], inputs };
    }
    const { options, warnings } = checked;
    const printed: string[] = [];
    const log: Log = (kind, lines) => {
      if (kind === 'out' && options.emitStdoutAsWarning) printed.push([lines].flat().join('\n'));
      else if (kind !== 'err') for (const line of [lines].flat()) this.print(line);
    };
    const build: BundlerBuild<Output> = {
      ...request,
      server: options.server,
      added: [
        ...(options.debug ? ['-debug'] : []),
        '-D',
        `webpack_namespace=${namespaceOf(request.file)}`,
        ...options.extra,
      ],
      extraPaths: options.watch.map((path) => resolve(this.workingFolder, path)),
      // To the console, as haxe-loader does: a bundler's own log may be turned down.
      onCommand: (words) =>
        options.logCommand && console.log(words.map((word) => shellWord(this.host.platform, word)).join(' ')),
      read: (built) => read({ ...built, sizeReport: options.sizeReport, warn: (text) => warnings.push(text) }),
    };
    const result = await this.compiler.build(build, { signal: this.stopper.signal, log });
    if (!result.failed && result.output === undefined) await sleep(options.delayForNonJsBuilds);
    warnings.push(
      ...this.notices.splice(0),
      ...(options.ignoreWarnings ? [] : describeProblems(result.problems, 'warning')),
    );
    if (printed.length > 0) warnings.push(`[HAXE STDOUT]\n${printed.join('\n')}`);
    return { ...result, warnings };
  }

  close(): void {
    this.stopper.abort();
    this.compiler.close();
  }
}

/** A bundler reloads the page only if a module's text has changed. */
export const emptyModule = (isWatching: boolean): string => (isWatching ? `// Built at ${Date.now()}\n` : '');
