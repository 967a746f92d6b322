import type { Scope } from '../project/scope';
import type { Host } from '../system/host';
import { shellWord } from '../system/shell-word';
import type { Command } from '../system/spawn';
import { toolchainEnvironment } from './environment';

/** A line for the shell, on the project's toolchain. `args` reach it as they are. */
export const shellCommand = (
  host: Host,
  scope: Scope,
  cwd: string,
  line: string,
  args: readonly string[] = [],
): Command => ({
  program: [line, ...args.map((word) => shellWord(host.platform, word))].join(' '),
  ...{ args: [], cwd, shell: true },
  env: toolchainEnvironment(host, scope),
});
