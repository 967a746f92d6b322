import type { Host } from '../../system/host';
import { runProcess } from '../../system/process';
import { shellCommand } from '../../toolchain/shell-command';
import type { PreparedBuild } from '../sections';
import type { BuildDriver } from './driver';
import { noSuchAction } from './tool';

/** A configuration's own command. Run does the same as Build, and passes the arguments on. */
export const commandDriver: BuildDriver = {
  sections: () => [],
  async build(context, build, { signal, log }, { action = 'build', stdin, runsLater }) {
    if (action !== 'build') throw noSuchAction(build.request.command ?? '', action);
    return runsLater
      ? 0
      : runProcess(context.host, commandOf(context.host, build, []), { signal, stdin, onLines: log });
  },
  program: async ({ host }, build, { args }) => ({
    name: build.request.command ?? '',
    command: commandOf(host, build, args),
  }),
  completions: async () => undefined,
};

const commandOf = (host: Host, { scope, request }: PreparedBuild, args: readonly string[]) =>
  shellCommand(host, scope, request.cwd, request.command ?? '', args);
