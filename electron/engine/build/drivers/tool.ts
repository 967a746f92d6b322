import { HaftError } from '../../../../shared/errors';
import { splitWords } from '../../../../shared/words';
import { toolOf } from '../../formats';
import type { BuildRequest, Description } from '../../formats/description';
import { pinsOf } from '../../project/pins';
import type { Scope } from '../../project/scope';
import type { Context } from '../../storage/context';
import { findProgram } from '../../system/find-program';
import type { Host } from '../../system/host';
import type { Command } from '../../system/spawn';
import { toolchainEnvironment } from '../../toolchain/environment';
import { withTarget } from '../sections';

export type ToolAction = 'build' | 'launch' | 'clean' | 'update' | 'display';

/** A library's command that builds a project file, one target at a time. */
export interface BuildTool {
  /** Its own word for each action that it has. */
  verbs: Partial<Record<ToolAction, string>>;
  /** What follows the verb. */
  arguments(request: BuildRequest, target: string[], action: ToolAction, host: Host): string[];
  /** What passes these on to the program. */
  programArguments?(args: readonly string[]): string[];
  /** Before it is asked for its hxml, unless it has just built. It gives more arguments for that. */
  beforeDisplay?(context: Context, scope: Scope, description: Description): string[];
}

export function noSuchAction(file: string, action: ToolAction): HaftError {
  const hint = action === 'update' ? 'Only Lime projects have it.' : 'Only a build file has it.';
  return new HaftError('no-such-action', `${file} has no ${action} step.`, hint);
}

/** Runs the tool through the `haxelib` shim, so that it and all that it calls see the project's pins. */
export function toolCommand(
  host: Host,
  tool: BuildTool,
  scope: Scope,
  request: BuildRequest,
  action: ToolAction,
): Command {
  const { file, cwd, extra = [] } = request;
  const [library = '', verb] = [toolOf(file), tool.verbs[action]];
  if (!verb) throw noSuchAction(file, action);
  if (scope.resolveLibs === 'scoped' && !pinsOf(scope).spellingOf(library)) {
    const message = `${file} needs the library ${library}, which is not pinned.`;
    throw new HaftError('framework-missing', message, `Pin it with \`haft add ${library}\`.`);
  }
  const target = splitWords(withTarget(host, scope, request).target ?? '');
  const env = toolchainEnvironment(host, scope);
  const program = findProgram({ platform: host.platform, env }, 'haxelib') ?? 'haxelib';
  return {
    program,
    args: ['run', library, verb, ...tool.arguments(request, target, action, host), ...extra],
    cwd,
    env,
  };
}
