import type { ShimStatus } from './contract/terminal';

export function describeShims({ state, folder, isOnPath, pathRecord }: ShimStatus): string {
  if (state === 'absent') return 'The shims are not installed.';
  if (state === 'outdated') return `The shims in ${folder} are incomplete, or start another copy of Haft.`;
  if (isOnPath) return `The shims are in ${folder}, which is on PATH.`;
  if (pathRecord) return `The shims are in ${folder}. New terminals find them through ${pathRecord}.`;
  return `The shims are in ${folder}, which is not on PATH yet.`;
}
