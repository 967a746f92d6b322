import { errorCode, toFailure } from '../../shared/errors';
import { nodeHost } from '../node-host';
import { printFailure } from './terminal';

async function main(args: string[]): Promise<void> {
  const host = nodeHost(__dirname);
  if (args[0] === 'haxe') process.exitCode = await (await import('./haxe')).runHaxe(host, args.slice(1));
  else await (await import('./program')).createProgram(host).parseAsync(args, { from: 'user' });
}

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error) => {
  if (errorCode(error) !== 'EPIPE') throw error;
});

main(process.argv.slice(2)).catch((error) => {
  const failure = toFailure(error);
  printFailure(failure);
  if (failure.code === 'unexpected' && process.env.HAFT_DEBUG) console.error(error);
  process.exitCode = failure.code === 'cancelled' ? 130 : 1;
});
