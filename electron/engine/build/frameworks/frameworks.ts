import { basename } from 'node:path';
import type { BuildKind } from '../../../../shared/contract/builds';
import { HaftError } from '../../../../shared/errors';
import { splitWords } from '../../../../shared/words';
import { describe } from '../../formats';
import { buildKindOf } from '../../formats/kinds';
import { readingOf } from '../../graph/pins/reading';
import { pinsOf } from '../../project/pins';
import type { Scope } from '../../project/scope';
import { findProgram } from '../../system/find-program';
import type { Host } from '../../system/host';
import type { Command } from '../../system/spawn';
import { toolchainEnvironment } from '../../toolchain/environment';
import type { BuildRequest } from '../choice/targets';

export type Framework = Exclude<BuildKind, 'hxml'>;
export type FrameworkAction = 'build' | 'launch' | 'clean' | 'update' | 'display';

const verbs: Record<Framework, Partial<Record<FrameworkAction, string>>> = {
  lime: { build: 'build', launch: 'run', clean: 'clean', update: 'update', display: 'display' },
  flow: { build: 'build', launch: 'launch', clean: 'clean', display: 'info' },
};

export function frameworkOf(file: string): Framework | undefined {
  const kind = buildKindOf(file);
  return kind === 'hxml' ? undefined : kind;
}

/** Lime and Flow build one target, which is the first unless another is asked for. */
export function withTarget(host: Host, scope: Scope, request: BuildRequest): BuildRequest {
  if (request.target !== undefined || !frameworkOf(request.file)) return request;
  return { ...request, target: describe(readingOf(scope, host.platform), request).targets[0] };
}

/** Runs the tool through the `haxelib` shim, so that it and all that it calls see the project's pins. */
export function frameworkCommand(host: Host, scope: Scope, request: BuildRequest, action: FrameworkAction): Command {
  const { file, cwd, debug, extra = [] } = request;
  const framework = frameworkOf(file);
  const verb = framework && verbs[framework][action];
  if (!verb) {
    const hint = action === 'update' ? 'Only Lime projects have it.' : 'Only Lime and Flow projects have it.';
    throw new HaftError('no-such-action', `${file} has no ${action} step.`, hint);
  }
  if (scope.resolveLibs === 'scoped' && !pinsOf(scope).spellingOf(framework)) {
    const message = `${file} needs the library ${framework}, which is not pinned.`;
    throw new HaftError('framework-missing', message, `Pin it with \`haft add ${framework}\`.`);
  }
  const target = splitWords(withTarget(host, scope, request).target ?? '');
  const own =
    framework === 'lime'
      ? [basename(file), ...target, ...(debug ? ['-debug'] : []), ...(host.env.NO_COLOR ? ['-nocolor'] : [])]
      : [...target, '--project', basename(file), ...(debug ? ['--debug'] : []), ...(verb === 'info' ? ['--hxml'] : [])];
  const env = toolchainEnvironment(host, scope);
  const program = findProgram({ platform: host.platform, env }, 'haxelib') ?? 'haxelib';
  return { program, args: ['run', framework, verb, ...own, ...extra], cwd, env };
}
