import pLimit from 'p-limit';
import type { ServerStatus } from '../../../shared/contract/server';
import { cancelled, errorCode, toFailure } from '../../../shared/errors';
import { splitLines } from '../../../shared/hxml';
import { pinsOf } from '../project/pins';
import type { Scope } from '../project/scope';
import type { Context } from '../storage/context';
import type { Environment } from '../system/environment';
import { isFile, isInside } from '../system/paths';
import { stampOf } from '../system/walk';
import { noCompilerIn } from '../toolchain/choose-version';
import { toolchainEnvironment } from '../toolchain/environment';
import { locateToolchain } from '../toolchain/locate';
import { cacheArguments, cacheNameOf } from './cache-key';
import { Connection } from './connection';
import { type Request, requestText, rpcArguments, rpcResult } from './protocol';
import { SourceTracker } from './source-tracker';
import { usageOf } from './usage';
import { type CompileRequest, WarmBuild, type WarmResult } from './warm-build';

/** A question of an editor's. */
export interface DisplayRequest extends Request {
  /** The file whose text comes with the request instead of from the disk. */
  unsavedFile?: string;
  input?: string;
}

export interface ServerListener {
  onChange?(): void;
  onLog?(text: string): void;
}

interface Instance {
  connection: Connection;
  /** All that the process read when it started, or caches for good. */
  fingerprint: string;
  env: Environment;
  sources: SourceTracker;
  /** The sources that have changed since the last question. Each build keeps its own list. */
  changed: Set<string>;
  /** By the name of the cache that each uses. */
  builds: Map<string, WarmBuild>;
  methods: string[];
  /** Why it must not serve another request. */
  spoiltBy?: string;
}

const mostCrashesInAMinute = 3;

/**
 * A project's warm compiler. It starts with the first request, and again when the compiler or the pins have changed.
 * Use `compileSections` to build with it, and call `stop` when done: it keeps Node running.
 */
export class CompilationServer {
  status: ServerStatus = { state: 'stopped' };
  private instance?: Instance;
  private crashes: number[] = [];
  private stops = 0;
  private learning?: Promise<void>;
  private readonly inTurn = pLimit(1);

  constructor(
    private readonly context: Context,
    private readonly listener: ServerListener = {},
  ) {}

  /** Makes sure that it runs, on the compiler and pins as they are now. It gives the display methods on offer. */
  start(scope: Scope): Promise<string[]> {
    return this.queue(async () => (await this.current(scope)).methods);
  }

  /** Ends the process. Requests that are under way or waiting are cancelled. */
  stop(): void {
    this.stops += 1;
    this.crashes = [];
    if (this.instance) this.discard('Stopped.');
    this.update({ state: 'stopped' });
  }

  /** Gives the reply as the compiler wrote it. */
  display(scope: Scope, request: DisplayRequest): Promise<string> {
    const { cwd, args, classPaths, unsavedFile, input, signal } = request;
    return this.queue(async () => {
      const { connection, changed } = await this.upToDate(scope, request);
      const send = (words: readonly string[], text?: string) =>
        connection.send(requestText(cwd, words, text), this.patience(), signal).then(String);
      const forget = (file: string) => send(rpcArguments('server/invalidate', { file }));
      for (const file of unsavedFile ? changed.add(unsavedFile) : changed) await forget(file);
      changed.clear();
      const reply = await send([...cacheArguments(cacheNameOf(cwd, args, classPaths)), ...args], input);
      if (unsavedFile) await forget(unsavedFile);
      return reply;
    });
  }

  /** Compiles one section, reusing only the modules that a cold build would make the same. */
  compile(scope: Scope, request: CompileRequest): Promise<WarmResult> {
    return this.queue(async () => {
      // Diagnostics fill a cache too, with modules whose macros nobody has observed.
      const name = `${cacheNameOf(request.cwd, request.args, request.classPaths)}-build`;
      for (;;) {
        const instance = await this.upToDate(scope, request);
        const build =
          instance.builds.get(name) ?? new WarmBuild(this.context, name, instance, () => this.patience(true));
        instance.builds.set(name, build);
        const result = await build.compile(request);
        this.learning = build.learning;
        if (result) return result;
        this.forget('no module of the last build can be reused');
      }
    });
  }

  /** Whether the sources have changed since its last request. */
  hasUnseenChanges(): boolean {
    return this.instance?.sources.hasChanges() ?? true;
  }

  /** Makes the next request start a new process, since this one's caches have gone wrong. */
  forget(because: string): void {
    if (this.instance) this.instance.spoiltBy = because;
  }

  /** The status, with the memory in use. */
  async measure(): Promise<ServerStatus> {
    const usage = this.status.pid ? await usageOf(this.context.host, this.status.pid) : undefined;
    return this.status.pid ? { ...this.status, memoryBytes: usage?.memoryBytes } : this.status;
  }

  private queue<Value>(work: () => Promise<Value>): Promise<Value> {
    const { stops } = this;
    return this.inTurn(async () => {
      await Promise.all([this.context.host.envReady, this.learning]);
      if (stops !== this.stops) throw cancelled();
      return work();
    });
  }

  private patience(whileBusy = false) {
    return { milliseconds: this.context.settings.read().serverTimeoutSeconds * 1000, whileBusy };
  }

  private async upToDate(scope: Scope, request: Request): Promise<Instance> {
    const { cwd, classPaths, signal } = request;
    if (signal?.aborted) throw cancelled();
    const instance = await this.current(scope, signal);
    const editable = [cwd, ...classPaths].filter((path) => !isInside(scope.layout.cache, path));
    const { changed, hasNewFiles } = instance.sources.scan(editable);
    if (hasNewFiles) {
      this.forget('a source file was added');
      return this.upToDate(scope, request);
    }
    for (const build of instance.builds.values()) build.noteChanges(changed);
    for (const file of changed) instance.changed.add(file);
    return instance;
  }

  private async current(scope: Scope, signal?: AbortSignal): Promise<Instance> {
    const { host } = this.context;
    const toolchain = locateToolchain(host, scope);
    const { haxe, version } = toolchain.compiler;
    // The compiler is an OCaml program. With this it collects garbage less often, for a third more memory.
    const env = { OCAMLRUNPARAM: 'o=300', ...toolchainEnvironment(host, scope, toolchain) };
    const pins = pinsOf(scope);
    const stamps = [haxe, ...pins.names().map((name) => pins.fileOf(name))].map((file) => [file, stampOf(file)]);
    const fingerprint = JSON.stringify([stamps, env]);
    if (this.instance?.spoiltBy) this.discard(`Restarting, because ${this.instance.spoiltBy}.`);
    if (this.instance?.fingerprint === fingerprint && this.instance.connection.isAlive) return this.instance;
    if (this.instance) this.discard('Restarting, because the compiler or the pins changed.');

    const connection = new Connection(host);
    const instance: Instance = {
      connection,
      fingerprint,
      env,
      sources: new SourceTracker(),
      changed: new Set(),
      builds: new Map(),
      methods: [],
    };
    this.instance = instance;
    connection.onOutput = (_, lines) => this.note(lines.join('\n'));
    connection.ended.then((reason) => this.instance === instance && this.onEnd(scope, reason));
    this.update({ state: 'starting', version });
    try {
      if (!isFile(haxe)) throw noCompilerIn(toolchain.compiler);
      // Not in the project's folder, which Windows would then refuse to move.
      await connection.open({ program: haxe, args: [], cwd: toolchain.compiler.folder, env }, this.patience(), signal);
      const greeting = requestText(scope.folder, rpcArguments('initialize', {}));
      const reply = await connection.send(greeting, this.patience(), signal);
      instance.methods = rpcResult<{ methods: string[] }>(`${reply}`)?.methods ?? [];
    } catch (error) {
      connection.close(error as Error);
      await connection.ended;
      throw error;
    }
    this.note(`Started Haxe ${version} as process ${connection.pid}.`);
    this.update({ state: 'running', version, pid: connection.pid });
    return instance;
  }

  private onEnd(scope: Scope, reason: Error): void {
    const wasRunning = this.status.state === 'running';
    const isCancel = errorCode(reason) === 'cancelled';
    const failure = toFailure(reason);
    this.discard(isCancel ? 'Ended, to stop what it was doing.' : failure.message);
    if (!isCancel) this.crashes = [...this.crashes.filter((at) => Date.now() - at < 60_000), Date.now()];
    if (wasRunning && this.crashes.length <= mostCrashesInAMinute) {
      this.update({ state: 'starting', version: this.status.version });
      // A failure to start shows in the status.
      this.start(scope).catch(() => undefined);
    } else this.update(isCancel ? { state: 'stopped' } : { state: 'failed', failure });
  }

  private discard(why: string): void {
    const { instance } = this;
    this.instance = undefined;
    instance?.connection.close();
    this.note(why);
  }

  private note(text: string): void {
    for (const line of splitLines(text)) this.listener.onLog?.(line);
  }

  private update(status: ServerStatus): void {
    this.status = status;
    this.listener.onChange?.();
  }
}
