import type { ProjectServer } from '../../../../shared/contract/server';
import { type Failure, orElse, toFailure } from '../../../../shared/errors';
import { haxeVersionKind } from '../../../../shared/haxe-version';
import { startOf } from '../../../../shared/limits';
import { choicesOf } from '../../build/choice/choices';
import { openScope, placeOf } from '../../project/scope';
import { openEditorPort } from '../../server/editor-port';
import { CompilationServer } from '../../server/server';
import type { Context } from '../../storage/context';
import type { PrivatePort } from '../../system/private-port';
import { locateCompiler } from '../../toolchain/locate';

interface Entry {
  server: CompilationServer;
  log: ProjectServer['log'];
  /** The port that the settings ask for, whether or not it could be had. */
  wantedPort?: number;
  port?: PrivatePort;
  portFailure?: Failure;
}

const mostLogLines = 300;

/** The compilation server of each open project, kept in step with its files and the settings. */
export class ProjectServers {
  private readonly entries = new Map<string, Entry>();

  private readonly shown = new Set<string>();

  constructor(private readonly context: Context) {
    context.events.on('project.changed', ({ path }) => this.follow(path));
    context.events.on('settings.changed', () => this.syncPorts());
  }

  projects(): string[] {
    return [...this.entries.keys()];
  }

  /** Starts the server of a project that has come on show, if the settings say so. Its status shows a failure. */
  noteShown(project: string): void {
    const { host, settings } = this.context;
    const scope =
      settings.read().serverStart === 'open' &&
      !this.shown.has(project) &&
      orElse(() => openScope(host, project), undefined);
    // A compiler named by path is the project's own code.
    if (!scope || haxeVersionKind(scope.version) === 'path' || !locateCompiler(host, scope).installed) return;
    this.shown.add(project);
    this.of(project)
      .start(scope)
      .catch(() => undefined);
  }

  async syncPorts(): Promise<void> {
    await Promise.all([...this.entries].map(([project, entry]) => this.syncPort(project, entry)));
  }

  of(project: string): CompilationServer {
    return this.entryOf(project).server;
  }

  /** The server, unless it is stopped and the user starts it by hand. */
  ifAllowed(project: string): CompilationServer | undefined {
    const server = this.of(project);
    const isManual = this.context.settings.read().serverStart === 'manual';
    return isManual && !this.isUp(project) ? undefined : server;
  }

  isUp(project: string): boolean {
    const state = this.entries.get(project)?.server.status.state;
    return state === 'running' || state === 'starting';
  }

  async describe(project: string): Promise<ProjectServer> {
    const entry = this.entryOf(project);
    const status = await entry.server.measure();
    return { ...status, project, port: entry.port?.port, portFailure: entry.portFailure, log: entry.log };
  }

  private entryOf(project: string): Entry {
    const known = this.entries.get(project);
    if (known) return known;
    const onChange = () => this.announce(project);
    const onLog = (text: string) => {
      entry.log = [...entry.log.slice(1 - mostLogLines), { at: Date.now(), text: startOf(text, 1000) }];
    };
    const entry: Entry = { server: new CompilationServer(this.context, { onChange, onLog }), log: [] };
    this.entries.set(project, entry);
    this.syncPort(project, entry);
    return entry;
  }

  private async announce(project: string): Promise<void> {
    if (this.entries.has(project)) this.context.events.emit('server.changed', await this.describe(project));
  }

  private async syncPort(project: string, entry: Entry): Promise<void> {
    const { context } = this;
    const settings = context.settings.read();
    const wanted = choicesOf(placeOf(context, project)).servesEditors ? settings.serverPort : undefined;
    if (wanted === entry.wantedPort) return;
    entry.port?.close();
    Object.assign(entry, { wantedPort: wanted, port: undefined, portFailure: undefined });
    try {
      const port =
        wanted && (await openEditorPort(context, () => openScope(this.context.host, project), entry.server, wanted));
      if (port && entry.wantedPort !== wanted) port.close();
      else if (port) entry.port = port;
    } catch (error) {
      entry.portFailure = toFailure(error);
    }
    await this.announce(project);
  }

  /** Restarts a running server on a new compiler or new pins. It downloads nothing, and runs no compiler named by path. */
  private follow(project: string): void {
    if (!this.isUp(project)) return;
    const server = this.of(project);
    try {
      const scope = openScope(this.context.host, project);
      const { installed, version, folder } = locateCompiler(this.context.host, scope);
      const isTrusted = version === server.status.version || folder.startsWith(scope.layout.compilers);
      // A failure to start shows in the status.
      if (installed && isTrusted) server.start(scope).catch(() => undefined);
      else server.stop();
    } catch {
      server.stop();
    }
  }

  close(project: string): void {
    const entry = this.entries.get(project);
    this.entries.delete(project);
    if (!entry) return;
    entry.wantedPort = undefined;
    entry.port?.close();
    entry.server.stop();
  }
}
