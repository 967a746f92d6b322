import type { Host } from '../engine/system/host';
import { captureProcess } from '../engine/system/process';

const marker = '__HAFT_PATH__';

/** An app started from the Dock or a launcher lacks the shell's PATH, and so git, Node and C++ compilers. */
export async function loginShellPath(host: Pick<Host, 'env' | 'platform' | 'home'>): Promise<string | undefined> {
  const { SHELL: shell, TERM: terminal } = host.env;
  if (host.platform === 'win32' || terminal || !shell) return undefined;
  const command = {
    program: shell,
    args: ['-ilc', `echo ${marker}; printenv PATH; echo ${marker}`],
    cwd: host.home,
    env: host.env,
  };
  const answer = await captureProcess(host, command, { signal: AbortSignal.timeout(5000) }).catch(() => undefined);
  const found = answer?.stdout.toString().split(marker)[1]?.trim();
  return found ? [...new Set([...found.split(':'), ...(host.env.PATH?.split(':') ?? [])])].join(':') : undefined;
}
