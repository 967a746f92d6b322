import { once } from 'node:events';
import type { Scope } from '../project/scope';
import { openEditorPort } from '../server/editor-port';
import { CompilationServer } from '../server/server';
import { logFailure } from '../system/job';
import type { Operation } from './context';
import { download } from './downloads';

export { CompilationServer } from '../server/server';

/** Serves a project's compiler to editors until the job is stopped. `scope` is asked for each request. */
export const serveEditors: Operation<{ scope(): Scope; port?: number; onListening(port: number): void }, void> = async (
  context,
  input,
  job,
) => {
  const { scope, failures } = await download(context, { scope: input.scope() }, job);
  for (const failure of failures) logFailure(job.log, failure, 'warning');
  const server = new CompilationServer(context, { onLog: (text) => job.log('step', text) });
  const port = await openEditorPort(context, input.scope, server, input.port ?? context.settings.read().serverPort);
  try {
    await server.start(scope);
    input.onListening(port.port);
    if (!job.signal.aborted) await once(job.signal, 'abort');
  } finally {
    port.close();
    server.stop();
  }
};
