import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Host } from '../../engine/system/host';
import { createInvocation, type Invocation } from '../invocation';

/** Adds a file's commands. */
export type CommandGroup = (program: Command, host: Host) => void;

export const jsonOption = (): Option => new Option('--json', 'print the result as JSON');
export const configOption = (): Option => new Option('-c, --config <name>', 'a configuration of haft.json');
export const extraOption = (): Option =>
  new Option('--extra <arguments>', 'more arguments for the compiler, such as "-D fast"');
export const allOption = (): Option =>
  new Option('--all', "every configuration that names a file, or else each folder's default build");
export const ignoreScriptsOption = (): Option =>
  new Option('--ignore-scripts', 'skip the shell commands that pins and libraries ask for');

export function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('A port is a number from 0 to 65535.');
}

/** Wraps an action, which is given the invocation and then commander's arguments, and may give an exit code. */
export function action<Arguments extends unknown[]>(
  host: Host,
  run: (invocation: Invocation, ...args: Arguments) => unknown,
): (this: Command, ...args: Arguments) => Promise<void> {
  return async function (...args) {
    const result = await run(createInvocation(host, { ignoreScripts: this.opts().ignoreScripts }), ...args);
    if (typeof result === 'number') process.exitCode = result;
  };
}
