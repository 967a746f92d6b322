import { dirname, resolve } from 'node:path';
import { HaftError } from '../../../shared/errors';
import { type HashLink, hashLinkReleaseOf } from '../../../shared/hashlink';
import type { Context } from '../storage/context';
import type { Owner } from '../storage/records';
import { isFile } from '../system/paths';
import { hashLinkChoice } from '../toolchain/hashlink/choice';
import { hasHashLinkReleases, hashLinkOfChoice, howToGetHashLink } from '../toolchain/hashlink/locate';
import type { Artifact } from './artifact';
import { ensure } from './ensure';
import { fetchProgram } from './tool-artifacts';

export function hashLinkAddress(version: string): string {
  const name = /^1\.(\d|1[01])$/.test(version) ? 'hl' : 'hashlink';
  return `https://github.com/HaxeFoundation/hashlink/releases/download/${version}/${name}-${version}.0-win.zip`;
}

/** Downloads a release that is not there yet. A folder that has lost its `hl` is the user's to mend. */
export async function ensureHashLink(context: Context, found: HashLink, signal?: AbortSignal): Promise<void> {
  const { version, program, isThere } = found;
  if (isThere) return;
  if (!version) {
    const hint = 'Choose the folder that holds hl itself, or let Haft find one.';
    throw new HaftError('runtime-missing', `There is no HashLink at ${program}.`, hint);
  }
  if (!hasHashLinkReleases(context.host))
    throw new HaftError(
      'no-build',
      `HashLink ${version} is published only for Windows.`,
      howToGetHashLink(context.host),
    );
  const folder = dirname(program);
  const address = hashLinkAddress(version);
  const artifact: Artifact = {
    ...{ title: `HashLink ${version}`, origin: 'github.com', address, folder },
    fetch: (request) => fetchProgram(context, address, 'hl', request),
    prepare: async () => ({ folder }),
  };
  await ensure(context, artifact, { signal });
}

/** Chooses a release or a folder for a project, once it has proved to be there. With neither, Haft looks by itself. */
export async function chooseHashLink(
  context: Context,
  place: Owner,
  wanted: string | undefined,
  cwd: string,
  signal?: AbortSignal,
) {
  const folderOf = (path: string) => (isFile(path) ? dirname(path) : path);
  const choice = wanted === undefined ? undefined : (hashLinkReleaseOf(wanted) ?? folderOf(resolve(cwd, wanted)));
  if (choice) await ensureHashLink(context, hashLinkOfChoice(context.host, place, choice), signal);
  if (choice) hashLinkChoice.write(place, { choice });
  else hashLinkChoice.remove(place);
}
