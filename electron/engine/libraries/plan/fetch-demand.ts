import { join, posix } from 'node:path';
import { HaftError } from '../../../../shared/errors';
import { downloadOf } from '../../../../shared/pins/pin';
import type { Context } from '../../project/context';
import type { PinFolder } from '../../project/scope/pins';
import { findManifest, type Manifest, readManifest } from '../../reader/formats/manifest';
import { isFolder } from '../../system/paths';
import { cacheFolder } from '../cache/cache-folder';
import { isCached } from '../cache/origin';
import { installLibrary, lockedSource } from '../download/install';
import { obtainLibrary } from '../download/obtain';
import { downloadedPinText } from '../pins/pin-text';
import { driverOf } from '../sources';
import { withoutCredentials } from '../sources/credentials';
import { type Demand, type Dependency, isBareCheckout, needsOfLibrary, ownDependencies, shippedPins } from './demands';

export interface FetchOptions {
  registry?: string;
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

/** To haxelib, a folder without a manifest is its own class path. */
function manifestFor({ name, subfolder }: Demand, root: string, fallbackName: string): Manifest {
  const folder = posix
    .join('.', subfolder?.replaceAll('\\', '/') ?? '')
    .replace(/^\.$|\/$/, '')
    .replace(/^\.$/, '');
  if (folder && (folder.split('/').includes('..') || !isFolder(join(root, folder))))
    throw new HaftError(
      'bad-source',
      `The source of ${name} has no folder ${subfolder}.`,
      'Correct its folder or its version.',
    );
  const manifest = folder ? { ...readManifest(join(root, folder)), folder } : findManifest(root, name ?? fallbackName);
  return subfolder === undefined || manifest.hasHaxelibJson ? manifest : { ...manifest, classPath: '' };
}

async function fetchShipped(
  context: Context,
  demand: Demand,
  { pin, folder }: NonNullable<Demand['shipped']>,
  project: string,
  signal: AbortSignal,
): Promise<Fetched> {
  const name = demand.name ?? pin.name;
  const into = downloadOf(pin)?.into ?? '';
  const root = cacheFolder(context.layout, into);
  const { source } = demand;
  const expected = lockedSource(context.host.env, project, source);
  if (!isCached(context.layout, into, source))
    await installLibrary(context, { source, into, expected, title: `${name} ${pin.version}`, signal });
  return { name, text: pin.text, root, needs: pin.dependencies, shipped: folder };
}

export async function fetchDemand(
  context: Context,
  demand: Demand,
  options: FetchOptions,
  project: string,
  signal: AbortSignal,
): Promise<Fetched> {
  const { unfetchable } = demand;
  if (unfetchable && !isBareCheckout(unfetchable.written)) throw unfetchable.error;
  let wanted = demand.source;
  // A shipped pin would send its library's download to the default server.
  const movesRegistry = wanted.kind === 'haxelib' && options.registry !== undefined && !wanted.registry;
  if (wanted.kind === 'haxelib' && movesRegistry) wanted = { ...wanted, registry: options.registry };
  if (demand.shipped && !movesRegistry) return fetchShipped(context, demand, demand.shipped, project, signal);

  const { source, into, root } = await obtainLibrary(context, withoutCredentials(context, wanted), signal, project);
  const fallbackName = driverOf(source).fallbackName(source);
  const manifest = manifestFor(demand, root, fallbackName);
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
