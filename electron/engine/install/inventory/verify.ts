import { commandLine } from '../../../../shared/command-line';
import type { Damage, Verification } from '../../../../shared/contract/cache';
import { HaftError } from '../../../../shared/errors';
import { parseSource, type Source } from '../../../../shared/pins/source';
import { installLibrary, lockedSource } from '../../cache/install-library';
import { readIntegrity } from '../../cache/integrity';
import type { Expectation } from '../../project/lock-file';
import type { Context } from '../../storage/context';
import { knownProjects } from '../../storage/known-projects';
import type { Layout } from '../../storage/layout';
import { hashTree } from '../../system/contents/listing';
import { cachedLibraries } from './inventory';

/** Compares each library with what it held when Haft installed it. Added files, such as build output, are no damage. */
export async function verifyCache({ layout }: Context, signal?: AbortSignal): Promise<Verification> {
  const result: Verification = { checked: 0, unrecorded: 0, damaged: [] };
  for (const { id, path } of cachedLibraries(layout)) {
    signal?.throwIfAborted();
    const recorded = readIntegrity(layout, id)?.files;
    result[recorded ? 'checked' : 'unrecorded'] += 1;
    if (!recorded) continue;
    const actual = new Map(Object.entries(await hashTree(path)));
    const differing = Object.keys(recorded).filter((name) => actual.get(name) !== recorded[name]);
    const damage: Damage = {
      id,
      changed: differing.filter((name) => actual.has(name)),
      missing: differing.filter((name) => !actual.has(name)),
    };
    if (differing.length > 0) result.damaged.push(damage);
  }
  return result;
}

/** The cache belongs to no project, so a repair is held to the lock of any that names the source. */
function lockedAnywhere(layout: Layout, source: Source): Expectation | undefined {
  for (const { path: project } of knownProjects(layout)) {
    try {
      const expected = lockedSource({}, project, source);
      if (expected) return expected;
    } catch {
      // That project reports its own broken lock.
    }
  }
  return undefined;
}

/** Fetches a library again. The old copy stays until the new one is whole. */
export async function repairLibrary(context: Context, id: string, signal?: AbortSignal): Promise<void> {
  const { layout } = context;
  const record = readIntegrity(layout, id);
  if (!record)
    throw new HaftError(
      'not-recorded',
      `Haft did not install ${id}, so it does not know its source.`,
      `Run ${commandLine('haft cache delete', id)}, and then \`haft download\` in a project that uses it.`,
    );
  const source = parseSource(record.source);
  const title = id.split('/').slice(0, 2).join(' ');
  const expected = lockedAnywhere(layout, source);
  await installLibrary(context, {
    source,
    into: id,
    classPaths: record.classPaths,
    expected,
    replaces: true,
    title,
    signal,
  });
}
