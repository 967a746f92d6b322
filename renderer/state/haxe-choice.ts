import { call } from '../app/engine';
import { attempt } from '../app/notices';

let lastChoice: Promise<unknown> = Promise.resolve();

export function pickVersion(project: string, version: string): void {
  lastChoice = attempt(call('haxe.use', { project, version }));
}

/** Settles once the last picked version is in .haxerc, so that a quick click after picking acts on it. */
export const versionSettled = (): Promise<unknown> => lastChoice;
