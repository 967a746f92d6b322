import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { CheckedRelease, PackedFile } from '../../../../shared/contract/release';
import { failuresOf, HaftError, orElse } from '../../../../shared/errors';
import { maskSecrets } from '../../../../shared/secrets';
import { findManifest, manifestName } from '../../formats/manifest';
import { readProjectFile } from '../../project/project-file';
import type { Scope } from '../../project/scope';
import { registryOf } from '../../sources/registry';
import type { Context } from '../../storage/context';
import { writeAtomically } from '../../system/atomic-write';
import type { Job } from '../../system/job';
import { isJsonObject, parseJsonObject } from '../../system/json';
import { isFile } from '../../system/paths';
import { withScratch } from '../../system/staging';
import { readText } from '../../system/text';
import { listOf, requireZipPlace, unpackWhole, writeZip } from '../zip';
import { compileRelease } from './compile-check';
import type { Library } from './contents';
import { releaseContents } from './contents';
import {
  contentRefusals,
  isRegistryName,
  isReleaseNumber,
  manifestRefusals,
  parseAsHaxe,
  refusal,
} from './manifest-rules';
import { askRegistry } from './registry-rules';

export interface ReleaseOrder {
  scope: Scope;
  /** Where the zip goes if it passes. By default that is among Haft's own files. */
  out?: string;
  /** Keeps no zip, unless `out` names a place. */
  isDryRun?: boolean;
  /** Another haxelib server's address. */
  registry?: string;
  /** Told what the zip will hold, before anything is checked. */
  onFiles?(files: PackedFile[]): void;
}

function readLibrary(project: string): Library & { isStrictJson: boolean } {
  const root = isFile(join(project, manifestName)) ? project : join(project, findManifest(project).folder);
  const file = join(root, manifestName);
  const text = readText(file);
  if (text === undefined)
    throw new HaftError(
      'no-manifest',
      `${project} has no ${manifestName}, so it is not a library.`,
      'Add one. `haft init --template library` makes an example.',
    );
  const strict = parseAsHaxe(text);
  const json = isJsonObject(strict) ? strict : parseJsonObject(text, file);
  const classPath = typeof json.classPath === 'string' ? json.classPath : '';
  return { root, json, classPath, settings: readProjectFile(project).publish ?? {}, isStrictJson: json === strict };
}

function registryFor(context: Context, given = context.host.env.HAXELIB_REMOTE): string {
  if (!given) return registryOf(context);
  const address = `${/^https?:\/\//.test(given) ? '' : 'https://'}${given.replace(/\/*$/, '/')}`;
  if (orElse(() => new URL(address), undefined)) return address;
  throw new HaftError(
    'bad-address',
    `${maskSecrets(given)} is not a server's address.`,
    'Give one such as https://lib.haxe.org/.',
  );
}

/** Makes a library's zip, and finds every reason why it should not be published. It uploads nothing. */
export async function makeRelease(context: Context, order: ReleaseOrder, job: Job): Promise<CheckedRelease> {
  const { host, layout } = context;
  const { scope, out, isDryRun } = order;
  const { signal } = job;
  if (out) requireZipPlace(out, true);
  await host.envReady;
  const registry = registryFor(context, order.registry);
  const library = readLibrary(scope.folder);
  const { json, root, settings } = library;
  const [name, version] = [String(json.name ?? ''), String(json.version ?? '')];
  const packed = await releaseContents(context, scope.folder, library, signal);
  const { contents } = packed;
  for (const [path, source] of contents) if (source === out || path === `${name}-${version}.zip`) contents.delete(path);
  const files = listOf(contents);
  order.onFiles?.(files);

  job.report?.('Asking the registry');
  const asked = await askRegistry(context, registry, json, signal);
  const loose = refusal(
    `${join(root, manifestName)} has a comment or a spare comma, which haxelib cannot read.`,
    'Take it out.',
  );
  const ofContents = contentRefusals(json, contents);
  const failures = [
    ...(library.isStrictJson ? [] : [loose]),
    ...manifestRefusals(json),
    ...ofContents,
    ...asked.failures,
    ...packed.failures,
  ];
  const release = {
    name,
    version,
    registry: maskSecrets(registry),
    files,
    failures,
    warnings: [...packed.warnings, ...asked.warnings],
  };
  // A zip that cannot be unpacked or resolved would only give the same reasons again.
  const isResolvable = Object.values(isJsonObject(json.dependencies) ? json.dependencies : {}).every(
    (wanted) => wanted === '' || isReleaseNumber(wanted),
  );
  if (!asked.hasDependencies || !isResolvable || !isRegistryName(name) || ofContents.length > 0) return release;
  if (packed.failures.some(({ code }) => code !== 'secret')) return release;

  return withScratch(layout.trials, async (scratch) => {
    const [zip, cwd] = [join(scratch, '.release.zip'), join(scratch, '.user')];
    mkdirSync(cwd);
    await writeZip(host, contents, zip, signal);
    job.report?.('Compiling the unpacked zip');
    const unpacked = await unpackWhole(host, zip, join(scratch, '.unpacked'), signal);
    const warn = (text: string) => release.warnings.push(text);
    const check = { scope, root: unpacked, cwd, registry, warn, unchecked: settings.unchecked ?? [] };
    failures.push(...[(await compileRelease(context, check, job).catch(failuresOf)) ?? []].flat());
    if (failures.length > 0 || (isDryRun && !out)) return release;
    const file = out ?? join(layout.haftHome, 'releases', `${name}-${version}.zip`);
    writeAtomically(file, readFileSync(zip));
    return { ...release, file };
  });
}
