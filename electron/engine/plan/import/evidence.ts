import { nameKey } from '../../../../shared/pins/pin';
import type { Clue } from '../../formats/clues/clue';
import { describeState } from '../../formats/project-files';
import { readingOf } from '../../graph/pins/reading';
import { ProjectState } from '../../project/state';
import { fromRoot } from '../../system/shown-path';
import type { Draft } from '../draft';
import { codeTimes } from '../survey/code-time';

/** A version for a library, or for the compiler, that no build file names. */
export interface Choice extends Pick<Clue, 'name' | 'version' | 'subfolder'> {
  reason: string;
  /** It is on trial, and so wins over lists, haxelib's copies and libraries' own pins. */
  isTried?: boolean;
}

/** What a project's files say of the versions that it was built with. */
export interface Evidence {
  /** The surest first. */
  choices: Choice[];
  /** When its code was changed, newest first. */
  times: number[];
}

export async function gatherEvidence({ context: { host }, scope, job }: Draft): Promise<Evidence> {
  const { folder } = scope;
  // Its YAML reader is large, and only an import needs it.
  const [{ cluesOf }, times] = await Promise.all([import('../../formats/clues'), codeTimes(host, folder, job.signal)]);
  const outputs = describeState(new ProjectState(folder), readingOf(scope, host.platform)).flatMap(
    (own) => own.outputs,
  );
  const choices = cluesOf(folder, outputs).map(({ by, name, version, subfolder }) => ({
    ...{ name, version, subfolder: subfolder ?? '' },
    reason: `from ${fromRoot(folder, by)}`,
  }));
  return { choices, times };
}

/** A guide that first names no version means the newest, whatever else it goes on to offer. */
export function choiceFor({ choices }: Evidence, name: string): Choice | undefined {
  const own = choices.filter((choice) => nameKey(choice.name) === nameKey(name));
  const silent = own.find(({ version }) => !version);
  return own.find(
    (choice, index) => choice.version && !(choice.reason === silent?.reason && index > own.indexOf(silent)),
  );
}
