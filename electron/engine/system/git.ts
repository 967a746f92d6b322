import { HaftError } from '../../../shared/errors';
import { maskSecrets } from '../../../shared/secrets';
import type { Environment } from './environment';
import { findProgram } from './find-program';
import { type Host, inheritedEnvironment } from './host';
import { type Captured, captureProcess } from './process';

export interface GitOptions {
  cwd: string;
  /** Passed through the environment, where other users cannot read it. */
  config?: readonly (readonly [key: string, value: string])[];
  /** Forbids every transport, so that a partial clone cannot start one to fetch what it lacks. */
  isOffline?: boolean;
  input?: string;
  signal?: AbortSignal;
  /** For following progress. The text is gathered all the same. */
  onStderr?(text: string): void;
}

// Nothing that a repository's own configuration names may be started.
const safeConfig = [
  ['core.fsmonitor', 'false'],
  ['core.longpaths', 'true'],
  ['log.showSignature', 'false'],
  ['protocol.ext.allow', 'never'],
] as const;

/**
 * A path that can hold no hook, and below which git-lfs can write none. On Windows it would make `/dev/null` a folder of
 * the checkout, so there a file stands in.
 */
const noHooks = ({ platform }: Host, program: string) =>
  ['core.hooksPath', platform === 'win32' ? program : '/dev/null'] as const;

const callersRepository = ['GIT_DIR', 'GIT_WORK_TREE', 'GIT_INDEX_FILE', 'GIT_OBJECT_DIRECTORY', 'GIT_COMMON_DIR'];

/** The variables that add these settings to those which `env` gives git already. */
export function gitConfigVariables(env: Environment, config: NonNullable<GitOptions['config']>): Environment {
  const first = Number(env.GIT_CONFIG_COUNT ?? 0);
  const pairs = config.flatMap(([key, value], index) => [
    [`GIT_CONFIG_KEY_${first + index}`, key],
    [`GIT_CONFIG_VALUE_${first + index}`, value],
  ]);
  return { ...Object.fromEntries(pairs), GIT_CONFIG_COUNT: `${first + config.length}` };
}

export async function tryGit(host: Host, args: readonly string[], options: GitOptions): Promise<Captured> {
  await host.envReady;
  const program = findProgram(host, 'git');
  if (!program)
    throw new HaftError('git-missing', 'git is not installed, or is not on PATH.', 'Install git, then try again.');
  const env = inheritedEnvironment(host);
  for (const name of callersRepository) delete env[name];
  Object.assign(env, gitConfigVariables(env, [...safeConfig, noHooks(host, program), ...(options.config ?? [])]), {
    GIT_TERMINAL_PROMPT: '0',
    GIT_OPTIONAL_LOCKS: '0',
    LC_ALL: 'C',
  });
  if (options.isOffline) Object.assign(env, { GIT_ALLOW_PROTOCOL: 'none', GIT_NO_LAZY_FETCH: '1' });
  return captureProcess(host, { program, args, cwd: options.cwd, env }, options);
}

export function gitComplaint({ stderr, status }: Captured): string {
  const lines = stderr.split(/[\r\n]/).filter((line) => line.trim() !== '');
  const line = lines.find((candidate) => /^(fatal|error):/.test(candidate)) ?? lines[0] ?? `exit code ${status}`;
  return maskSecrets(line.replace(/^(fatal|error): /, '').replace(/\.?\s*$/, ''));
}

export const gitFailure = (args: readonly string[], result: Captured, hint: string): HaftError =>
  new HaftError('git', `git ${args[0]} failed: ${gitComplaint(result)}.`, hint);

/** Runs git on a local repository and gives its output, or fails with git's own words. */
export async function git(host: Host, args: readonly string[], options: GitOptions): Promise<string> {
  const result = await tryGit(host, args, options);
  if (result.status === 0) return result.stdout.toString();
  throw gitFailure(args, result, 'Check that git works in a terminal, then try again.');
}
