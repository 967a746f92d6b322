import type { Job } from '../../system/job';

/** git's stages, with the part of the whole that each usually takes. */
const stages: Record<string, [step: string, from: number, to: number]> = {
  'Receiving objects': ['Receiving', 0, 0.8],
  'Resolving deltas': ['Unpacking', 0.8, 0.9],
  'Updating files': ['Writing files', 0.9, 1],
};

/** Follows what `git clone --progress` prints, which redraws its lines with carriage returns. */
export function progressReader(report: NonNullable<Job['report']>): (text: string) => void {
  let unfinished = '';
  let submodule = '';
  let clones = 0;
  return (text) => {
    const lines = (unfinished + text).split(/[\r\n]/);
    unfinished = lines.pop() ?? '';
    let latest: { step: string; fraction?: number } | undefined;
    for (const line of lines) {
      const folder = /^Cloning into '.*?([^\\/]+)'/.exec(line)?.[1];
      if (folder && clones++ > 0) {
        submodule = `Submodule ${folder}: `;
        latest = { step: `${submodule}Connecting` };
      }
      const [, name = '', percent, size] = /^([\w ]+): +(\d+)%[^,]*(?:, ([\d.]+ \w+))?/.exec(line) ?? [];
      const [step, from = 0, to = 0] = stages[name] ?? [];
      if (step)
        latest = {
          step: `${submodule}${step}${size ? `, ${size}` : ''}`,
          fraction: from + ((to - from) * Number(percent)) / 100,
        };
    }
    if (latest) report(latest.step, latest.fraction);
  };
}
