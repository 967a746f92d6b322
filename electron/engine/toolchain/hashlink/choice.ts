import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { hashLinkReleaseOf } from '../../../../shared/hashlink';
import type { Scope } from '../../project/scope';
import type { Layout } from '../../storage/layout';
import { recordsOf } from '../../storage/records';
import { writeAtomically } from '../../system/files';
import { readOwnRecord } from '../../system/json';

export type Place = Pick<Scope, 'layout' | 'folder'>;

// Apart from the settings, whose schema the shims do not load.
const choiceFile = ({ layout, folder }: Place) => join(recordsOf(layout, folder), 'hashlink.json');

/** The release or the folder that this person chose for a project. */
export function readChoice(place: Place): string | undefined {
  const choice = readOwnRecord<{ choice?: unknown }>(choiceFile(place))?.choice;
  return typeof choice === 'string' ? choice : undefined;
}

export async function writeChoice(place: Place, choice: string | undefined, platform: NodeJS.Platform): Promise<void> {
  if (choice === undefined) rmSync(choiceFile(place), { force: true });
  else await writeAtomically(choiceFile(place), JSON.stringify({ format: 1, choice }), platform);
}

export function folderOfChoice(layout: Layout, choice: string): string {
  const release = hashLinkReleaseOf(choice);
  return release ? join(layout.root, 'hashlink', release) : choice;
}
