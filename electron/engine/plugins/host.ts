import { writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { HaftError } from '../../../shared/errors';
import { ensureCompiler, ensureNeko } from '../install/toolchain';
import { haxeFilesBelow } from '../project/haxe-sources';
import type { Scope } from '../project/scope';
import type { Context } from '../storage/context';
import { digestOf } from '../system/digest';
import type { Job } from '../system/job';
import { isJsonObject, type JsonObject } from '../system/json';
import { isFile } from '../system/paths';
import { captureProcess, runProcess } from '../system/process';
import { publishFolder, withScratch } from '../system/staging';
import { readText } from '../system/text';
import { withTimeLimit } from '../system/time-limit';
import { nekoCommand } from '../toolchain/compiler';
import { toolchainEnvironment } from '../toolchain/environment';
import { locateToolchain, usableNekoFolder } from '../toolchain/locate';

export const usualSeconds = 10;

export interface PluginCall {
  className: string;
  method: string;
  args: unknown[];
  constructorArgs: unknown[];
}

export const pluginFolder = (project: string): string => join(project, 'plugins');

export const shippedSources = ({ host }: Context, part: 'host' | 'api'): string =>
  join(host.distFolder, 'haxe', 'plugins', part);

async function compileHost(context: Context, scope: Scope, signal: AbortSignal): Promise<string> {
  const { host, layout } = context;
  const { compiler } = locateToolchain(host, scope);
  const sources = shippedSources(context, 'host');
  const inputs = [compiler.folder, ...haxeFilesBelow(sources).map(readText)].join('\0');
  const folder = join(layout.haftHome, 'plugin-hosts', digestOf(inputs));
  const file = join(folder, 'host.n');
  if (isFile(file)) return file;
  await withScratch(dirname(folder), async (scratch) => {
    // Plugins may call any method of a value that the host gives them, so none may be dropped.
    const args = ['-cp', sources, '-main', 'Host', '-dce', 'no', '-neko', 'out/host.n'];
    const command = { program: compiler.haxe, args, cwd: scratch, env: toolchainEnvironment(host, scope) };
    const { status, stderr } = await captureProcess(host, command, { signal });
    if (status !== 0) {
      const message = `Haxe ${compiler.version} could not compile the plugin host: ${stderr.trim()}`;
      throw new HaftError('plugin-host', message, 'Choose a release of Haxe 4 for this project.');
    }
    await publishFolder(join(scratch, 'out'), folder, host.platform);
  });
  return file;
}

function parseReply(text = ''): JsonObject | undefined {
  try {
    const reply: unknown = JSON.parse(text);
    return isJsonObject(reply) ? reply : undefined;
  } catch {
    return undefined;
  }
}

/** Runs plugins, each in a Neko process of its own with a time limit, so that none can harm Haft or another. */
export class PluginHost {
  private constructor(
    readonly context: Context,
    readonly scope: Scope,
    private readonly program: string,
    private readonly seconds: number,
  ) {}

  static async prepare(context: Context, unsettled: Scope, signal: AbortSignal, seconds = usualSeconds) {
    const scope = await ensureCompiler(context, unsettled, { signal });
    const { neko } = locateToolchain(context.host, scope);
    if (!usableNekoFolder(scope.layout, neko)) await ensureNeko(context, scope, { signal });
    await context.host.envReady;
    return new PluginHost(context, scope, await compileHost(context, scope, signal), seconds);
  }

  /** Loads a module, and makes the call if there is one. What the plugin prints goes to the job's log. */
  async run(module: string, call: PluginCall | undefined, job: Job): Promise<JsonObject> {
    const subject = call ? `${call.className}.${call.method} in plugins/${module}` : `plugins/${module}`;
    const fail = (cause: string, hint: string) => new HaftError('plugin-failed', `${subject} ${cause}.`, hint);
    const { status, reply } = await this.exchange({ module: join(pluginFolder(this.scope.folder), module), call }, job);
    if (status === undefined)
      throw fail(`did not finish in ${this.seconds} s, and was stopped`, 'Look for an endless loop or a wait in it.');
    if (!reply) throw fail(`ended its process with exit code ${status}`, 'Look for Sys.exit in it, or build it again.');
    const { failedStep, cause } = reply;
    if (failedStep === 'load')
      throw fail(`could not be loaded: ${cause}`, 'Build it again with -neko, and check what it does on start.');
    if (failedStep === 'check')
      throw fail(
        `cannot be called: ${cause}`,
        'Check it against the list of methods. Pass null for an optional argument.',
      );
    if (failedStep) throw fail(`threw: ${cause}`, 'Mend the plugin, or check the arguments.');
    return reply;
  }

  private exchange(request: unknown, job: Job): Promise<{ status?: number; reply?: JsonObject }> {
    const { host, layout } = this.context;
    return withScratch(join(layout.haftHome, 'plugin-hosts'), async (scratch) => {
      const [requestFile, replyFile] = [join(scratch, 'request.json'), join(scratch, 'reply.json')];
      await writeFile(requestFile, JSON.stringify(request));
      const command = nekoCommand(host, this.scope, [this.program, requestFile, replyFile], this.scope.folder);
      const run = ({ signal }: AbortController) => runProcess(host, command, { signal, onLines: job.log });
      const status = await withTimeLimit(this.seconds * 1000, run, job.signal);
      return status === undefined ? {} : { status, reply: parseReply(readText(replyFile)) };
    });
  }
}
