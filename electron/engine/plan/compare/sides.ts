import { join } from 'node:path';
import { commandLine } from '../../../../shared/command-line';
import type { VersionSide } from '../../../../shared/contract/inside';
import { HaftError, orElse } from '../../../../shared/errors';
import { didYouMean } from '../../../../shared/nearest';
import { versionLabel } from '../../../../shared/pins/changes';
import { originOf } from '../../../../shared/pins/origin';
import type { Pin } from '../../../../shared/pins/pin';
import { downloadOf, isLinked, parsePin } from '../../../../shared/pins/pin';
import type { Source } from '../../../../shared/pins/source';
import { isCommit } from '../../../../shared/pins/source';
import { obtainExactLibrary } from '../../cache/library-artifact';
import { requireSafeName } from '../../graph/pins/pin-text';
import { PinFolder } from '../../project/pins';
import { placeOf } from '../../project/scope';
import type { CatalogLibrary } from '../../sources/catalog';
import type { Context } from '../../storage/context';
import { catalogFor } from '../catalog';
import { findMove, movableSource } from '../updates/outdated';

/** One version of a library on this machine. */
export interface Side {
  source: Source;
  version: string;
  label: string;
  /** The folder of its haxelib.json, and the top of its archive, which mostly are the same. */
  folder: string;
  root: string;
  classPath: string;
}

export interface Comparison {
  folder: string;
  name: string;
  from?: VersionSide;
  to?: VersionSide;
}

/** Fetches both sides, unless the cache has them. Exact versions that it has take no request. */
export async function sidesOf(context: Context, asked: Comparison, signal: AbortSignal): Promise<[Side, Side]> {
  const { folder, name } = asked;
  const catalog = catalogFor(context, placeOf(context, folder), signal);
  const pinned = orElse(() => new PinFolder(folder).get(name), undefined);
  const own: Source = (pinned && movableSource(pinned)) ?? { kind: 'haxelib', name: requireSafeName(name) };

  const fetch = (side: string | Pin | Source): Promise<CatalogLibrary> => {
    if (typeof side === 'string')
      return fetch(
        own.kind === 'haxelib' ? { ...own, version: side.replace(/^v(?=\d)/, '') } : ({ ...own, ref: side } as Source),
      );
    if ('kind' in side) {
      const isExact = side.kind === 'haxelib' ? side.version : isCommit(originOf(side).commit);
      return isExact ? obtainExactLibrary(context, side, { signal, project: folder }) : catalog.fetch(side);
    }
    const source = isLinked(side) ? undefined : downloadOf(side)?.source;
    if (source) return catalog.fetch(source, side);
    throw new HaftError(
      'not-comparable',
      `${name} is ${isLinked(side) ? 'linked to a folder' : 'not downloaded by its pin'}, so it has no version to compare.`,
      `Name two versions: ${commandLine('haft changes', name, 'FROM', 'TO')}.`,
    );
  };
  const present = (): Pin => {
    if (pinned) return pinned;
    const guess = didYouMean(name, new PinFolder(folder).names());
    throw new HaftError(
      'not-pinned',
      `${folder} has no pin named ${name}.`,
      guess ?? `Name a version: ${commandLine('haft changes', name, 'FROM')}.`,
    );
  };
  const newest = async (): Promise<Source | Pin> => {
    const source = pinned && movableSource(pinned);
    if (!pinned || (isLinked(pinned) && asked.from)) return own;
    return (source && (await findMove(context, pinned, source, undefined, signal)).source) ?? pinned;
  };
  const sideOf = async (side: VersionSide, fallback: () => Promise<Source | Pin> | Pin): Promise<Side> => {
    const library = await fetch(typeof side === 'object' ? parsePin(name, side.pin) : (side ?? (await fallback())));
    const { source, root } = library;
    const { manifest } = catalog.read(library, name);
    const version = (source.kind === 'haxelib' && source.version) || manifest.version;
    const label = versionLabel({ version, origin: originOf(source), isLinked: false });
    return {
      source,
      version: version ?? '0.0.0',
      label,
      root,
      folder: join(root, manifest.folder),
      classPath: manifest.classPath,
    };
  };
  if (!asked.from) present();
  return Promise.all([sideOf(asked.from, present), sideOf(asked.to, newest)]);
}
