import { cancelled, toFailure } from '../../../shared/errors';
import { flatten } from '../project/arguments';
import type { Context } from '../project/context';
import { classPathsOf, type ResolvedSection } from '../project/resolve';
import type { Scope } from '../project/scope';
import { defines, isCommand, targetOf } from '../project/target';
import type { Job } from '../system/job';
import { runProcess } from '../system/process';
import { compilerCommand, resolveDeferred } from '../toolchain/compiler';
import { parseReply, type Reply, survivesAsHxml } from './protocol';
import type { CompilationServer } from './server';

export interface CompileOptions {
  /** Without one, the compiler runs directly. */
  server?: CompilationServer;
  stdin?: 'inherit';
}

const serverFlags = new Set(['--wait', '--connect', '--server-listen', '--server-connect', '--prompt', '-prompt']);

/** Programs and native compilers would block the server, hold back their output, and leave their traces in it. */
function suitsServer(section: ResolvedSection): boolean {
  const { platform = '', output = '' } = targetOf(section);
  const isNative = ['cpp', 'cs', 'java'].includes(platform) || (platform === 'hl' && output.endsWith('.c'));
  if (platform === 'interp' || (isNative && !defines(section, 'no-compilation'))) return false;
  const own = section.options.filter((option) => !isCommand(option));
  return (
    own.length > 0 &&
    !own.some(({ text }) => serverFlags.has(text)) &&
    [section.cwd, ...flatten(own)].every(survivesAsHxml)
  );
}

function logReply({ lines }: Reply, { log }: Job): void {
  let start = 0;
  lines.forEach(({ stream }, index) => {
    if (lines[index + 1]?.stream === stream) return;
    log(
      stream,
      lines.slice(start, index + 1).map(({ text }) => text),
    );
    start = index + 1;
  });
}

/**
 * Compiles one section and gives the exit code. The result is the same with a server as without:
 * `--cmd` and programs run outside it, and if it fails the compiler runs directly, with a notice.
 */
export async function compileSection(
  { host }: Context,
  scope: Scope,
  unresolved: ResolvedSection,
  job: Job,
  { server, stdin }: CompileOptions = {},
): Promise<number> {
  const { signal, log } = job;
  const section = await resolveDeferred(host, scope, unresolved, signal);
  const directly = async (part: ResolvedSection) =>
    runProcess(host, await compilerCommand(host, scope, part, signal), { signal, stdin, onLines: log });
  if (!server || !suitsServer(section)) return directly(section);

  const compilation = { ...section, options: section.options.filter((option) => !isCommand(option)) };
  const { cwd, args } = await compilerCommand(host, scope, compilation, signal);
  const classPaths = classPathsOf(section).map(({ path }) => path);
  let reply: Reply;
  try {
    reply = parseReply(await server.request(scope, { cwd, args, classPaths, isBuild: true, signal, log }));
  } catch (error) {
    if (signal.aborted) throw cancelled();
    const { code, message } = toFailure(error);
    log('warning', `${code === 'cancelled' ? 'The compilation server was stopped.' : message} Building without it.`);
    return directly(section);
  }
  // A macro's Sys.exit comes back as a failure without a word, whatever its code.
  if (reply.failed && !reply.lines.some(({ stream }) => stream === 'err')) return directly(section);
  logReply(reply, job);
  if (reply.failed) return 1;
  const commands = section.options.filter(isCommand);
  return commands.length > 0 ? directly({ ...section, options: commands }) : 0;
}
