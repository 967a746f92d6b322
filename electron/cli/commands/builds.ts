import { resolve } from 'node:path';
import { formatDuration } from '../../../shared/format';
import { action, type CommandGroup, ignoreScriptsOption } from '../define';
import type { Invocation } from '../invocation';

async function build({ context, cwd, project, job }: Invocation, named: string | undefined) {
  const { defaultBuildFile, runBuild } = await import('../../engine/build/runner');
  const scope = project();
  const file = named ? resolve(cwd, named) : defaultBuildFile(scope.folder);
  let startedAt = Date.now();
  const onCompile = () => {
    startedAt = Date.now();
  };
  const exitCode = await runBuild(context, scope, { file, stdin: 'inherit', onCompile }, job);
  const took = formatDuration(Date.now() - startedAt);
  if (exitCode === 0) job.log('success', `Build succeeded in ${took}`);
  else job.log('failure', `Build failed in ${took} (exit code ${exitCode})`);
  return exitCode;
}

export const buildCommands: CommandGroup = (program, host) => {
  program
    .command('build')
    .description('build with the pinned compiler and libraries, downloading them if need be')
    .argument('[file]', "the hxml file; by default the project's")
    .addOption(ignoreScriptsOption())
    .action(action(host, build));
};
