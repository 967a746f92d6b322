import { join, posix } from 'node:path';
import { HaftError } from '../../../shared/errors';
import { downloadOf, nameKey } from '../../../shared/pins/pin';
import type { HaxelibSource } from '../../../shared/pins/source';
import { formatSource } from '../../../shared/pins/source';
import { ensure } from '../cache/ensure';
import { libraryArtifact, obtainExactLibrary } from '../cache/library-artifact';
import type { Manifest } from '../formats/manifest';
import { findManifest, readManifest } from '../formats/manifest';
import { hasScripts, manifestOf, pinStatus } from '../graph/pins/pin-status';
import type { ProjectFolder } from '../project/scope';
import { driverOf } from '../sources';
import type { Catalog } from '../sources/catalog';
import { withoutCredentials } from '../sources/credentials';
import { publishedSource } from '../sources/haxelib';
import { pastTips } from '../sources/history';
import { registryEntry, registryOf } from '../sources/registry';
import type { Context } from '../storage/context';
import { isFolder } from '../system/paths';
import { shippedPins } from './demands';

/** To haxelib, a folder without a manifest is its own class path. */
function manifestIn(root: string, name: string, subfolder?: string): Manifest {
  const folder = posix
    .join('.', subfolder?.replaceAll('\\', '/') ?? '')
    .replace(/\/$/, '')
    .replace(/^\.$/, '');
  if (folder && (folder.split('/').includes('..') || !isFolder(join(root, folder))))
    throw new HaftError(
      'bad-source',
      `The source of ${name} has no folder ${subfolder}.`,
      'Correct its folder or its version.',
    );
  const manifest = folder ? { ...readManifest(join(root, folder)), folder } : findManifest(root, name);
  return subfolder === undefined || manifest.hasHaxelibJson ? manifest : { ...manifest, classPath: '' };
}

/** The real registries, repositories and cache. A download is held to the project's lock. */
export function catalogFor(context: Context, project: ProjectFolder, signal: AbortSignal): Catalog {
  const policy = { signal, project: project.folder };
  const asked = new Map<string, Promise<unknown>>();
  // A search for versions asks the same many times.
  const once = <Answer>(question: unknown[], ask: () => Promise<Answer>) => {
    const key = JSON.stringify(question);
    return (asked.get(key) ?? asked.set(key, ask()).get(key)) as Promise<Answer>;
  };
  const entryOf = (source: HaxelibSource) => {
    const registry = registryOf(context, source);
    return once([registry, nameKey(source.name)], () => registryEntry(context, registry, source.name, signal));
  };
  return {
    releases: async (source) => (await entryOf(source)).versions,
    website: async (source) => (await entryOf(source)).website,
    commits: (source) =>
      once([formatSource(source)], () => pastTips(context, withoutCredentials(context, source), signal)),
    exact: async (source) =>
      source.kind === 'haxelib'
        ? publishedSource(registryOf(context, source), await entryOf(source), withoutCredentials(context, source))
        : driverOf(source).pin(context, withoutCredentials(context, source), signal),
    async fetch(source, pin) {
      const into = pin && downloadOf(pin)?.into;
      if (!pin || !into) return obtainExactLibrary(context, await this.exact(source), policy);
      const artifact = libraryArtifact(context, {
        source,
        into,
        name: pin.name,
        version: pin.version,
        hasScripts: hasScripts(pin),
      });
      return { source, into, root: (await ensure(context, artifact, policy)).root };
    },
    read({ root }, name, subfolder) {
      const manifest = manifestIn(root, name, subfolder);
      return { manifest, shipped: shippedPins(join(root, manifest.folder)) ?? shippedPins(root) };
    },
    installed: (entry) => manifestOf(pinStatus(project, entry)),
  };
}
