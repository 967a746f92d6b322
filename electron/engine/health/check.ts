import { commandLine } from '../../../shared/command-line';
import type { Finding, HealthCheck } from '../../../shared/contract/health';
import { toFailure } from '../../../shared/errors';
import type { Host } from '../system/host';
import type { Job } from '../system/job';
import { captureProcess } from '../system/process';
import type { Command } from '../system/spawn';
import { withTimeLimit } from '../system/time-limit';

export type Diagnosis = Finding & { fix?(job: Job): Promise<unknown> };

export interface Examined extends HealthCheck {
  findings: Diagnosis[];
}

export type Observed = Omit<Examined, 'title'>;

export const downloadAgain = { hint: 'Download it again. An edited copy is set aside.', repair: 'Download it again' };

const patienceSeconds = 20;

/** Starts a program for its version. It gives the first line that it printed, or why it failed. */
export async function probe(host: Host, command: Command): Promise<{ works: boolean; text: string }> {
  try {
    const answer = await withTimeLimit(patienceSeconds * 1000, ({ signal }) =>
      captureProcess(host, command, { signal }),
    );
    if (!answer) return { works: false, text: `it gave no answer in ${patienceSeconds} s` };
    const { status, stdout, stderr } = answer;
    const [line = ''] = `${stdout}${stderr}`.trim().split(/\r?\n/);
    return { works: status === 0, text: status === 0 ? line : line || `it ended with exit code ${status}` };
  } catch (error) {
    const { message, hint } = toFailure(error);
    return { works: false, text: `${message} ${hint}` };
  }
}

export const patchOffer = (name: string, title = 'Keep as a patch…'): Finding['offer'] => ({
  title,
  request: { kind: 'patch', name, files: [] },
});

/** For a copy in the cache that a project's library has been edited in. */
export const keepOrDownloadAgain = (name: string) => ({
  ...downloadAgain,
  hint: `${downloadAgain.hint} To keep the edit as a patch, run ${commandLine('haft patch', name)} instead.`,
  offer: patchOffer(name),
});
