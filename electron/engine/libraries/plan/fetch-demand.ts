import { join } from 'node:path';
import { downloadOf, nameKey } from '../../../../shared/pins/pin';
import type { Source } from '../../../../shared/pins/source';
import type { Context } from '../../project/context';
import type { PinFolder } from '../../project/scope/pins';
import { findManifest } from '../../reader/formats/manifest';
import { isFolder } from '../../system/paths';
import { cacheFolder } from '../cache/cache-folder';
import { installLibrary } from '../download/install';
import { obtainLibrary } from '../download/obtain';
import { downloadedPinText } from '../pins/pin-text';
import { driverOf } from '../sources';
import { withoutCredentials } from '../sources/credentials';
import { type Demand, type Dependency, isBareCheckout, needsOfLibrary, ownDependencies, shippedPins } from './demands';
import { wantedLabel } from './exactness';

export interface FetchOptions {
  registry?: string;
  /** Sources to use for dependencies that accept any version. */
  preferred?: ReadonlyMap<string, Source>;
}

/** A library in the cache, with the pin that it would get. */
export interface Fetched {
  name: string;
  text: string;
  root: string;
  postInstall?: { command: string; location: string };
  needs: Dependency[];
  shipped?: PinFolder;
}

export const preferredFor = (demand: Demand, { preferred }: FetchOptions): Source | undefined =>
  wantedLabel(demand) ? undefined : preferred?.get(nameKey(demand.name ?? ''));

async function fetchShipped(
  context: Context,
  demand: Demand,
  { pin, folder }: NonNullable<Demand['shipped']>,
  signal: AbortSignal,
): Promise<Fetched> {
  const name = demand.name ?? pin.name;
  const into = downloadOf(pin)?.into ?? '';
  const root = cacheFolder(context.layout, into);
  if (!isFolder(root))
    await installLibrary(context, { source: demand.source, into, title: `${name} ${pin.version}`, signal });
  return { name, text: pin.text, root, needs: pin.dependencies, shipped: folder };
}

export async function fetchDemand(
  context: Context,
  demand: Demand,
  options: FetchOptions,
  signal: AbortSignal,
): Promise<Fetched> {
  const preferred = preferredFor(demand, options);
  const { unfetchable } = demand;
  if (unfetchable && !preferred && !isBareCheckout(unfetchable.written)) throw unfetchable.error;
  let wanted = preferred ?? demand.source;
  // A shipped pin would send its library's download to the default server.
  const movesRegistry = wanted.kind === 'haxelib' && options.registry !== undefined && !wanted.registry;
  if (wanted.kind === 'haxelib' && movesRegistry) wanted = { ...wanted, registry: options.registry };
  if (demand.shipped && !movesRegistry) return fetchShipped(context, demand, demand.shipped, signal);

  const { source, into, root } = await obtainLibrary(context, withoutCredentials(context, wanted), signal);
  const fallbackName = driverOf(source).fallbackName(source);
  const manifest = findManifest(root, demand.name ?? fallbackName);
  const published = source.kind === 'haxelib' ? source : undefined;
  const name = demand.name ?? manifest.name ?? fallbackName;
  const version = demand.version ?? manifest.version ?? published?.version ?? '0.0.0';
  const location = join(root, manifest.folder);
  const shipped = shippedPins(location) ?? shippedPins(root);
  const dependencies = ownDependencies(name, manifest, shipped).map((need) => need.name);
  return {
    name,
    text: downloadedPinText({ name, version, source, into, manifest, dependencies }),
    root,
    postInstall: manifest.postInstall === undefined ? undefined : { command: manifest.postInstall, location },
    needs: needsOfLibrary(name, manifest, shipped),
    shipped,
  };
}
