import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { orElse } from '../../../shared/errors';
import { originOf } from '../../../shared/pins/origin';
import type { Source } from '../../../shared/pins/source';
import { formatSource } from '../../../shared/pins/source';
import { findManifest } from '../formats/manifest';
import { driverOf } from '../sources';
import { escapeForFolder } from '../sources/driver';
import type { Context } from '../storage/context';
import { writeAtomically } from '../system/atomic-write';
import { isFile, isReallyInside } from '../system/paths';
import { readText } from '../system/text';
import type { LockableArtifact } from './artifact';
import { copyOf } from './artifact';
import { cacheFolder, fitFolderName, intoOf } from './cache-folder';
import type { Policy } from './ensure';
import { ensure } from './ensure';
import { libraryRoot } from './library-root';
import { publicSource } from './origin';

interface Library {
  source: Source;
  /** Its folder in the cache. Without one, its manifest decides. */
  into?: string;
  name?: string;
  version?: string;
  /** Those that its pin expects, from the library's root. */
  classPaths?: readonly string[];
  hasScripts?: boolean;
  /** The pin whose script downloads it. */
  owner?: string;
}

/** lix's folder for an exact source whose files are in `root`. Signs that would break the pin's line are replaced too. */
export function intoFor(source: Source, root?: string): string {
  const driver = driverOf(source);
  const about = source.kind === 'haxelib' ? source : root ? findManifest(root, driver.fallbackName(source)) : undefined;
  const parts = [about?.name ?? driver.fallbackName(source), about?.version ?? '0.0.0'].map(escapeForFolder);
  const into = [...parts, ...driver.cacheTail(source).split('/')].map(fitFolderName).join('/');
  return into.replace(/[\s\p{Cc}"<>|\\`{}]/gu, '_');
}

function titleOfLibrary({ source, name, version }: Library): string {
  if (name) return version ? `${name} ${version}` : name;
  if (source.kind === 'haxelib') return `${source.name} ${source.version}`;
  if (source.kind === 'url') return source.url.split(/[?#]/)[0]?.split('/').at(-1) ?? '';
  return driverOf(source).fallbackName(source);
}

export function libraryArtifact(context: Context, library: Library): LockableArtifact {
  const { source, into, name = '', classPaths = [], hasScripts, owner } = library;
  const driver = driverOf(source);
  const address = publicSource(source);
  let exact = source;
  return {
    ...{ source, address, classPaths, hasScripts, title: titleOfLibrary(library), origin: originOf(source).label },
    lockable: { kind: 'library', name, source: address, owner },
    folder: into === undefined ? undefined : cacheFolder(context.layout, into),
    async fetch(request) {
      // The name of its folder will hold its version or its commit.
      if (into === undefined) exact = await driver.pin(context, source, request.progress.signal);
      const chooseRoot = (unpacked: string) => libraryRoot(unpacked, source, classPaths);
      return driver.fetch(context, exact, { ...request, chooseRoot });
    },
    async prepare(root) {
      const manifest = orElse(() => findManifest(root), undefined);
      const awaitsScripts = Boolean(hasScripts || manifest?.postDownload);
      // haxelib does not mind a `classPath` that was never published, but lix does, and it would look like damage.
      const path = manifest && !awaitsScripts && join(root, manifest.folder, manifest.classPath);
      if (path && isReallyInside(root, path)) await mkdir(path, { recursive: true }).catch(() => undefined);
      return { folder: cacheFolder(context.layout, into ?? intoFor(exact, root)), awaitsScripts };
    },
  };
}

/** Puts a source that has its version or its commit in the cache, unless it is there already. */
export async function obtainExactLibrary(context: Context, source: Source, policy: Policy) {
  const { layout } = context;
  // lix's own note of which folder an address went to, since only its manifest can tell.
  const note = join(layout.cache, '.cache', 'libNames', fitFolderName(escapeForFolder(formatSource(source))));
  const noted = source.kind === 'haxelib' ? intoFor(source) : (isFile(note) && readText(note)) || undefined;
  const known = libraryArtifact(context, { source, into: noted });
  const artifact = source.kind === 'haxelib' || copyOf(layout, known) ? known : libraryArtifact(context, { source });
  const copy = await ensure(context, artifact, policy);
  const into = intoOf(layout, copy.folder);
  if (artifact !== known || !noted) orElse(() => writeAtomically(note, into, { isExpendable: true }), undefined);
  return { ...copy, source, into };
}
