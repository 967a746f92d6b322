import { resolve } from 'node:path';
import { dayOf } from '../../../../shared/days';
import { HaftError } from '../../../../shared/errors';
import { formatSource } from '../../../../shared/pins/source';
import { findManifest, type Manifest } from '../../formats/manifest';
import { isShared, withoutHome } from '../../graph/pins/link-path';
import { downloadedPinText, linkedPinText } from '../../graph/pins/pin-text';
import type { PinFolder } from '../../project/pins';
import { driverOf } from '../../sources';
import type { Host } from '../../system/host';
import { isFolder } from '../../system/paths';
import { type Demand, type Dependency, isBareCheckout, needsOfLibrary, ownDependencies, shippedPins } from '../demands';
import type { Draft } from '../draft';
import { newestAllowed } from '../holds';
import { sourceIn } from '../past';

/** A library on this machine, with the pin that it would get. */
export interface Fetched {
  name: string;
  text: string;
  root: string;
  manifest?: Manifest;
  needs: Dependency[];
  shipped?: PinFolder;
  /** Set if it is the newest of an earlier day. */
  day?: string;
}

/** A folder as a library. `path` is absolute, or from the project's root. */
export function readLinked(host: Host, project: string, path: string, typedName?: string): Fetched {
  const folder = resolve(project, path);
  if (!isFolder(folder)) throw new HaftError('not-a-folder', `${folder} is not a folder.`, 'Check the path.');
  const found = findManifest(folder, typedName);
  // As for haxelib's development folders, a folder without a manifest is its own class path.
  const manifest = found.hasHaxelibJson ? found : { ...found, classPath: '' };
  const name = typedName ?? (found.hasHaxelibJson ? found.name : undefined);
  if (!name)
    throw new HaftError(
      'no-manifest',
      `${folder} has no haxelib.json${found.hasHaxelibJson ? ' with a "name"' : ''}.`,
      "Choose the library's top folder, or name the library when you link it.",
    );
  const shipped = found.hasHaxelibJson ? shippedPins(folder) : undefined;
  const text = linkedPinText(name, withoutHome(host, project, path), manifest, isShared(host, project, path));
  return { name, text, manifest, root: folder, needs: needsOfLibrary(name, manifest, shipped), shipped };
}

/** `registry` takes the place of the default one. */
export async function fetchDemand(draft: Draft, demand: Demand, registry?: string): Promise<Fetched> {
  const {
    context: { host },
    scope,
    catalog,
    era: planned,
  } = draft;
  const { unfetchable, path, shipped: copied } = demand;
  if (path !== undefined) return readLinked(host, scope.folder, path, demand.name);
  if (unfetchable && !isBareCheckout(unfetchable.written)) throw unfetchable.error;
  const wanted =
    demand.source.kind === 'haxelib' && registry && !demand.source.registry
      ? { ...demand.source, registry }
      : demand.source;
  // A shipped pin would send its library's download to the default server.
  if (copied && wanted === demand.source) {
    const { pin, folder } = copied;
    const { root } = await catalog.fetch(wanted, pin);
    return { name: demand.name ?? pin.name, text: pin.text, root, needs: pin.dependencies, shipped: folder };
  }
  const era = planned ?? demand.era;
  const held =
    wanted.kind === 'haxelib' &&
    !wanted.version &&
    (await newestAllowed(draft, demand.name ?? wanted.name, wanted, era?.time));
  const dated = held ? { ...wanted, version: held } : await sourceIn(era, catalog, wanted);
  const library = await catalog.fetch(dated);
  const { source, into, root } = library;
  const fallbackName = driverOf(source).fallbackName(source);
  const { manifest, shipped } = catalog.read(library, demand.name ?? fallbackName, demand.subfolder);
  const name = demand.name ?? manifest.name ?? fallbackName;
  const version = demand.version ?? manifest.version ?? ((source.kind === 'haxelib' && source.version) || '0.0.0');
  const dependencies = ownDependencies(name, manifest, shipped).map((need) => need.name);
  const text = downloadedPinText({ name, version, source, into, manifest, dependencies });
  const day = era && formatSource(dated) !== formatSource(wanted) ? dayOf(era.time) : undefined;
  return { name, text, root, manifest, needs: needsOfLibrary(name, manifest, shipped), shipped, day };
}
