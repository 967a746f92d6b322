import { once } from 'node:events';
import { InvalidArgumentError } from 'commander';
import type { Invocation } from '../invocation';
import { print } from '../output/terminal';
import { action, type CommandGroup, ignoreScriptsOption } from './define';

export function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('A port is a number from 0 to 65535.');
}

async function serve({ context, project, job }: Invocation, options: { port?: number }) {
  const { downloadAll } = await import('../../engine/install/download-all');
  const { openEditorPort } = await import('../../engine/server/editor-port');
  const { CompilationServer } = await import('../../engine/server/server');
  const { logFailure } = await import('../../engine/system/job');
  const { scope, failures } = await downloadAll(context, project(), job);
  for (const failure of failures) logFailure(job.log, failure, 'warning');
  const server = new CompilationServer(context, { onLog: (text) => job.log('step', text) });
  const port = await openEditorPort(context, project, server, options.port ?? context.settings.read().serverPort);
  try {
    await server.start(scope);
    print(`127.0.0.1:${port.port}`);
    if (!job.signal.aborted) await once(job.signal, 'abort');
  } finally {
    port.close();
    server.stop();
  }
}

export const serverCommands: CommandGroup = (program, host) => {
  program
    .command('server')
    .description("serve the project's compiler to editors on a loopback port, until Ctrl+C")
    .option('--port <port>', 'the port; 6878 unless the settings say otherwise, and 0 for any free one', parsePort)
    .addOption(ignoreScriptsOption())
    .action(action(host, serve));
};
