import type { Failure } from '../../shared/errors';
import type { Environment } from '../engine/system/environment';
import type { Host } from '../engine/system/host';
import { captureProcess } from '../engine/system/process';
import { withTimeLimit } from '../engine/system/time-limit';

const marker = '__HAFT_ENVIRONMENT__';
/** Older systems have no `env -0`, without which a value of several lines cannot be told from the next. */
const script = ['', '/usr/bin/env', '/usr/bin/env -0'].map((line) => `${line && `${line}; `}echo ${marker}`).join('; ');
/** They describe that shell, or would change what Haft's own binary does. */
const notForTheApp = /^(_|PWD|OLDPWD|SHLVL|TERM|PS\d|ELECTRON_\w+|HAFT_PROCESS_MARKS|BASH_FUNC_.*)$/;

type Machine = Pick<Host, 'env' | 'platform' | 'home'>;

/**
 * The environment as a terminal would have it. An app started from the Finder or a launcher lacks what the shell's
 * profile sets: PATH, the cache's place, tokens and proxies.
 */
export async function loginEnvironment(
  host: Machine,
  patienceMilliseconds = 5000,
): Promise<{ env: Environment; warning?: Failure }> {
  const { env } = host;
  const { SHELL: shell, TERM: terminal } = env;
  if (host.platform === 'win32' || terminal || !shell) return { env };
  const command = { program: shell, args: ['-ilc', script], cwd: host.home, env };
  const ask = ({ signal }: AbortController) => captureProcess(host, command, { signal });
  const answer = await withTimeLimit(patienceMilliseconds, ask).catch(() => undefined);
  const [, lines = '', exact = ''] = answer?.stdout.toString().split(`${marker}\n`) ?? [];
  const pairs = (exact.includes('\0') ? exact.split('\0') : lines.split('\n')).flatMap((entry) => {
    const [, name, value] = /^([^\s=]+)=(.*)$/s.exec(entry) ?? [];
    return name && !notForTheApp.test(name) ? [[name, value] as const] : [];
  });
  if (pairs.length === 0) {
    const message = `${shell} did not give its environment, so Haft lacks the PATH, cache and tokens that your profile sets.`;
    return { env, warning: { code: 'no-shell', message, hint: 'Start Haft from a terminal with `haft open`.' } };
  }
  const found = Object.fromEntries(pairs);
  const folders = new Set([found.PATH, env.PATH].flatMap((path) => path?.split(':') ?? []));
  return { env: { ...env, ...found, PATH: [...folders].join(':') } };
}
