import { spawn } from 'node:child_process';
import { resolveArguments } from '../engine/project/resolve';
import { findScope } from '../engine/project/scope';
import type { Host } from '../engine/system/host';
import { type Command, exitStatus, startFailure } from '../engine/system/process';
import { compilerCommand } from '../engine/toolchain/compiler';
import { ensureCompiler } from '../engine/toolchain/install';
import { createInvocation } from './invocation';

function runInTerminal({ program, args, cwd, env }: Command): Promise<number> {
  return new Promise((resolve, reject) => {
    const child = spawn(program, args, { cwd, env, stdio: 'inherit' });
    for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(name, () => child.kill(name));
    child.on('error', (error) => reject(startFailure(program, error)));
    child.on('exit', (code, signal) => resolve(exitStatus(code, signal)));
  });
}

/** Runs the pinned compiler with `-lib` resolved, once for each section. */
export async function runHaxe(host: Host, args: string[]): Promise<number> {
  const { context, cwd, job } = createInvocation(host);
  const scope = await ensureCompiler(context, findScope(host, cwd), job.signal);
  const sections = resolveArguments(scope, args, cwd);
  for (const section of sections.length > 0 ? sections : [{ cwd, options: [], run: [], libraries: [], deferred: [] }]) {
    const status = await runInTerminal(await compilerCommand(host, scope, section));
    if (status !== 0) return status;
  }
  return 0;
}
