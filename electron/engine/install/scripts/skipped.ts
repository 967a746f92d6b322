import type { Failure } from '../../../../shared/errors';
import { listWords } from '../../../../shared/format';
import { scriptsMark } from '../../cache/marks';
import type { PinStatus } from '../../graph/pins/pin-status';
import { hasScripts } from '../../graph/pins/pin-status';
import type { Owner } from '../../storage/records';
import { defineRecord } from '../../storage/records';

/** The libraries whose `postInstall`, which is due once in each project, this one has gone without. */
const skipped = defineRecord({
  name: 'skipped-scripts',
  of: 'project',
  format: 1,
  parse: ({ libraries }) => (Array.isArray(libraries) ? { libraries } : undefined),
});

export const hasSkippedInstall = (project: Owner, library: string): boolean =>
  skipped.read(project)?.libraries.includes(library) ?? false;

export function setSkippedInstall(project: Owner, library: string, isSkipped: boolean): void {
  const others = skipped.read(project)?.libraries.filter((other) => other !== library) ?? [];
  if (isSkipped !== hasSkippedInstall(project, library))
    skipped.write(project, { libraries: isSkipped ? [...others, library] : others });
}

/** Those of these libraries that are on this machine, and have a script that has not run. */
export function withUnrunScripts(project: Owner, libraries: readonly PinStatus[]): PinStatus[] {
  const names = skipped.read(project)?.libraries ?? [];
  const isMarked = ({ pin, root }: PinStatus) =>
    pin && root && hasScripts(pin) && scriptsMark.read({ ...project, folder: root });
  return libraries.filter((status) => status.state === 'ready' && (names.includes(status.name) || isMarked(status)));
}

export const unrunScriptsWarning = (libraries: readonly PinStatus[]): Required<Failure> => ({
  code: 'script-skipped',
  message: `A script of ${listWords(libraries.map(({ name }) => name))} has not been run, so files that it makes may be missing.`,
  hint: 'Run `haft download`, or use the Health page, and allow the script.',
});
