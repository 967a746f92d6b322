import { join } from 'node:path';
import { hashLinkReleaseOf } from '../../../../shared/hashlink';
import type { Layout } from '../../storage/layout';
import { defineRecord } from '../../storage/records';

/** The release or the folder that this person chose for a project. Unlike their other choices, the shims read it. */
export const hashLinkChoice = defineRecord({
  name: 'hashlink',
  of: 'project',
  format: 1,
  parse: ({ choice }) => (typeof choice === 'string' ? { choice } : undefined),
});

export function folderOfChoice(layout: Layout, choice: string): string {
  const release = hashLinkReleaseOf(choice);
  return release ? join(layout.root, 'hashlink', release) : choice;
}
