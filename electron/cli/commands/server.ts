import { serveEditors } from '../../engine/operations/server';
import type { Invocation } from '../invocation';
import { print } from '../output/terminal';
import type { CommandGroup } from './define';
import { action, ignoreScriptsOption, parsePort } from './define';

const serve = ({ context, project, job }: Invocation, { port }: { port?: number }) =>
  serveEditors(context, { scope: project, port, onListening: (own) => print(`127.0.0.1:${own}`) }, job);

export const declare: CommandGroup = (program, host) => {
  program
    .command('server')
    .description("serve the project's compiler to editors on a loopback port, until Ctrl+C")
    .option('--port <port>', 'the port; 6878 unless the settings say otherwise, and 0 for any free one', parsePort)
    .addOption(ignoreScriptsOption())
    .action(action(host, serve));
};
