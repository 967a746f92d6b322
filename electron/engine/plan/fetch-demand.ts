import { join, posix, resolve } from 'node:path';
import { HaftError } from '../../../shared/errors';
import { downloadOf, type Pin } from '../../../shared/pins/pin';
import { cacheFolder } from '../cache/cache-folder';
import { installLibrary, lockedSource } from '../cache/install-library';
import { obtainLibrary } from '../cache/obtain';
import { isCached } from '../cache/origin';
import { findManifest, type Manifest, readManifest } from '../formats/manifest';
import { isShared, withoutHome } from '../graph/pins/link-path';
import { downloadedPinText, linkedPinText } from '../graph/pins/pin-text';
import type { PinFolder } from '../project/pins';
import { driverOf } from '../sources';
import { withoutCredentials } from '../sources/credentials';
import type { Context } from '../storage/context';
import type { Host } from '../system/host';
import { isFolder } from '../system/paths';
import { type Demand, type Dependency, isBareCheckout, needsOfLibrary, ownDependencies, shippedPins } from './demands';

export interface FetchOptions {
  registry?: string;
}

/** A library on this machine, with the pin that it would get. */
export interface Fetched {
  name: string;
  text: string;
  root: string;
  manifest?: Manifest;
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

/** Puts what a pin downloads in the folder that it names, and gives that folder. */
export async function fetchPinned(context: Context, pin: Pin, project: string, signal: AbortSignal): Promise<string> {
  const { source, into = '' } = downloadOf(pin) ?? {};
  const root = cacheFolder(context.layout, into);
  if (source && !isCached(context.layout, into, source)) {
    const expected = lockedSource(context.host.env, project, source);
    await installLibrary(context, { source, into, expected, title: `${pin.name} ${pin.version}`, signal });
  }
  return root;
}

/** A folder as a library. `path` is absolute, or from the project's root. */
export function readLinked(host: Host, project: string, path: string, typedName?: string, isQuiet = false): Fetched {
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
  const text = linkedPinText(name, withoutHome(host, project, path), manifest, isQuiet);
  return { name, text, manifest, root: folder, needs: needsOfLibrary(name, manifest, shipped), shipped };
}

export async function fetchDemand(
  context: Context,
  demand: Demand,
  options: FetchOptions,
  project: string,
  signal: AbortSignal,
): Promise<Fetched> {
  const { unfetchable, path, shipped: copied } = demand;
  if (path !== undefined)
    return readLinked(context.host, project, path, demand.name, isShared(context.host, project, path));
  if (unfetchable && !isBareCheckout(unfetchable.written)) throw unfetchable.error;
  let wanted = demand.source;
  // A shipped pin would send its library's download to the default server.
  const movesRegistry = wanted.kind === 'haxelib' && options.registry !== undefined && !wanted.registry;
  if (wanted.kind === 'haxelib' && movesRegistry) wanted = { ...wanted, registry: options.registry };
  if (copied && !movesRegistry) {
    const { pin, folder } = copied;
    const root = await fetchPinned(context, pin, project, signal);
    return { name: demand.name ?? pin.name, text: pin.text, root, needs: pin.dependencies, shipped: folder };
  }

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
    manifest,
    postInstall: manifest.postInstall === undefined ? undefined : { command: manifest.postInstall, location },
    needs: needsOfLibrary(name, manifest, shipped),
    shipped,
  };
}
