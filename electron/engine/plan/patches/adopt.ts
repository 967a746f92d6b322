import { join } from 'node:path';
import { HaftError } from '../../../../shared/errors';
import type { Pin } from '../../../../shared/pins/pin';
import { isRelease } from '../../../../shared/pins/pin';
import { findHaxelibRepository, HaxelibRepository } from '../../formats/haxelib-repository';
import { findManifest, manifestIfReadable } from '../../formats/manifest';
import { pinnedRoot } from '../../graph/pins/pin-status';
import { readCheckout, repositoryRoot } from '../../system/git-folder';
import { isInside } from '../../system/paths';
import { fromRoot } from '../../system/shown-path';
import { readBytes } from '../../system/text';
import { sourceOfNeed } from '../demands';
import type { Draft } from '../draft';
import { localChanges } from '../local-changes';
import { Resolver } from '../resolver';
import type { Original } from './original';

/** How a copy of a library differs from the published one. Paths count from the class path. */
export interface Edits {
  sources: Map<string, Buffer>;
  /** What no patch can say: a deleted module, or a change to another kind of file. These count from the root. */
  others: string[];
}

/** `copy` stands for the folder of `original` that holds its haxelib.json. */
export async function editsIn(copy: string, original: Original, name: string): Promise<Edits> {
  const published = join(original.root, findManifest(original.root, name).folder);
  const classPath = join(original.root, original.base.classPath);
  const edits: Edits = { sources: new Map(), others: [] };
  const installed = join(copy, findManifest(copy, name).folder);
  for (const path of await localChanges(copy, published, name)) {
    const twin = join(published, path);
    const bytes = path.endsWith('.hx') && isInside(classPath, twin) && readBytes(join(installed, path));
    if (bytes) edits.sources.set(fromRoot(classPath, twin), bytes);
    else edits.others.push(path);
  }
  return edits;
}

/** Where haxelib has the release that is pinned. */
export function haxelibCopyOf({ context: { host }, scope }: Draft, pin: Pin): string | undefined {
  const repository = new HaxelibRepository(findHaxelibRepository(host, scope.folder), scope.folder, host.env);
  const held = isRelease(pin) && pin.version ? repository.find(pin.name, pin.version) : undefined;
  return held?.kind === 'release' ? held.folder : undefined;
}

/** Pins what a linked folder is a copy of: its checkout's commit, or else the release of its manifest. It gives the folder. */
export async function pinOriginOfLink(draft: Draft, pin: Pin): Promise<string> {
  const { name } = pin;
  const folder = pinnedRoot(draft.scope, draft.from.pins, pin);
  const top = repositoryRoot(folder);
  const { url, commit } = top && !isInside(top, draft.scope.folder) ? readCheckout(top) : {};
  const version = manifestIfReadable(folder)?.version;
  const need = { name, version: url && commit ? `git:${url}#${commit}` : version };
  if (!need.version)
    throw new HaftError(
      'not-patchable',
      `${name} is linked to ${folder}, which does not say which version it is a copy of.`,
      'Edit that folder itself, or unlink it first.',
    );
  await new Resolver(draft, { flat: true }).resolve([{ name, source: sourceOfNeed(need), chain: [] }]);
  return folder;
}
