import { appendFileSync, existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect } from 'vitest';
import { zipOf } from '../../../e2e/mirror/archives';
import { readTree, writeFiles } from '../../../e2e/support/files';
import { serveTinyTools } from '../../../e2e/support/locks';
import { haxerc, libraryFiles } from '../../../e2e/support/samples';
import { type Sandbox, testJob } from '../../../e2e/support/sandbox';
import { test } from '../../../e2e/support/test';
import type { ChangeRequest } from '../../../shared/contract/libraries';
import { HaftError, toFailure } from '../../../shared/errors';
import { downloadKey } from '../../../shared/lock';
import { pinFileName } from '../../../shared/pins/pin';
import { compareStates } from '../graph/diff';
import { pinStatuses } from '../graph/pins/pin-status';
import { listCache } from '../install/inventory/inventory';
import { lockStatus } from '../install/lock/status';
import { openScope } from '../project/scope';
import { ProjectState } from '../project/state';
import type { Context } from '../storage/context';
import { deleteFromCache } from './cache';
import { applyChange, lockProject, previewChange } from './changes';
import { download } from './downloads';

const libraries: Record<string, Record<string, string>> = {
  core: {},
  extra: {},
  parent: { core: '' },
  strict: { core: '1.0.0', extra: '' },
};
const name = fc.constantFrom(...Object.keys(libraries));
const version = fc.constantFrom('', '#1.0.0', '#2.0.0', '#9.0.0');

const request = fc.oneof<fc.Arbitrary<ChangeRequest>[]>(
  fc.tuple(name, version).map((words) => ({ kind: 'add', libraries: [{ source: words.join('') }] })),
  name.map((source) => ({
    kind: 'add',
    libraries: [{ source: `${source}#1.0.0` }],
    buildFile: 'build.hxml',
    replace: ['*'],
  })),
  fc.array(name, { maxLength: 1 }).map((names) => ({ kind: 'update', names })),
  fc
    .tuple(name, fc.boolean())
    .map(([one, all]) => ({ kind: 'remove', names: [one], withOrphans: all, withLines: all })),
  fc.constantFrom('4.2.5', '4.3.6', '4.9.9').map((own) => ({ kind: 'use', version: own })),
  name.map((one) => ({ kind: 'link', path: `../${one}` })),
  name.map((one) => ({ kind: 'unlink', name: one })),
  fc.constantFrom<ChangeRequest[]>({ kind: 'import' }, { kind: 'import', isSync: true }, { kind: 'lock' }),
  fc.option(fc.integer({ min: 1, max: 4 }), { nil: undefined }).map((id) => ({ kind: 'undo', id })),
);

/** What happens to a change besides being applied. `cancel` is the number of requests after which it is cancelled. */
const change = fc.record({
  request,
  thenUndo: fc.boolean(),
  mishap: fc.option(fc.oneof(fc.nat(2), name), { freq: 2 }),
});

const step = fc.oneof(
  { weight: 6, arbitrary: change },
  fc.constantFrom('prune', 'download', 'empty the cache', 'swap the archives'),
  fc.record({ handEdit: name }),
);

/** One project on a machine of its own, and what must hold after each step. */
class World {
  readonly context: Context;
  readonly folder: string;
  isSwapped = false;
  onRequest?: () => void;

  constructor(
    sandbox: Sandbox,
    readonly home: string,
    isLocked: boolean,
  ) {
    const env = { ...sandbox.env, HAXE_ROOT: join(home, 'haxe'), HAFT_HOME: join(home, 'haft') };
    this.context = sandbox.context({ env });
    for (const library of Object.keys(libraries))
      writeFiles(
        join(home, library),
        libraryFiles({ name: library, version: '5.0.0', dependencies: libraries[library] }),
      );
    this.folder = writeFiles(join(home, 'project'), {
      '.haxerc': haxerc('4.3.6'),
      'build.hxml': '-lib parent\n--interp\n',
    });
    this.ready = isLocked ? lockProject(this.context, { scope: this.scope() }, testJob()) : undefined;
  }

  readonly ready?: Promise<unknown>;

  scope = () => openScope(this.context.host, this.folder);
  files = () => readTree(this.folder);
  hashes = () => new Map(new ProjectState(this.folder).lock?.map((entry) => [downloadKey(entry), entry.contents]));

  handEdit(library: string): boolean {
    const file = join(this.folder, pinFileName(library));
    if (existsSync(file)) appendFileSync(file, '\n-D mine');
    return existsSync(file);
  }

  /** Gives the name of the change, if it was made. */
  async change(wanted: ChangeRequest, mishap: number | string | null = null): Promise<number | undefined> {
    const { context, folder } = this;
    const controller = new AbortController();
    let requests = 0;
    if (typeof mishap === 'number') this.onRequest = () => requests++ >= mishap && controller.abort();
    const job = testJob(controller);
    let before = this.files();
    const from = new ProjectState(folder);
    from.pinning();
    try {
      const prepared = await previewChange(context, { folder, request: wanted }, job);
      expect(this.files(), 'a preview changes nothing').toEqual(before);
      const isStale = typeof mishap === 'string' && this.handEdit(mishap);
      before = this.files();
      if (mishap === 0) controller.abort();
      const id = await applyChange(context, { prepared, mayRunScripts: true }, job);
      expect(isStale || mishap === 0, 'it must be refused').toBe(false);
      const { haxe, changes, files } = prepared.plan;
      expect(compareStates(from, new ProjectState(folder))).toMatchObject({
        haxe,
        changes: changes.map(({ name, kind, to }) => ({ name, kind, to })),
      });
      const after = this.files();
      const changed = Object.keys({ ...before, ...after }).filter((path) => before[path] !== after[path]);
      const shown = [
        ...(haxe ? ['.haxerc'] : []),
        ...changes.map((one) => pinFileName(one.name)),
        ...files.map(({ path }) => path),
      ];
      expect(changed.sort(), 'the preview is what happened').toEqual(shown.sort());
      return id;
    } catch (error) {
      if (!(error instanceof HaftError || controller.signal.aborted) || toFailure(error).code === 'unexpected')
        throw error;
      expect(this.files(), `after: ${toFailure(error).message}`).toEqual(before);
      return undefined;
    } finally {
      this.onRequest = undefined;
    }
  }

  async take(next: typeof step extends fc.Arbitrary<infer Step> ? Step : never): Promise<void> {
    const { context } = this;
    const [before, hashes] = [this.files(), this.hashes()];
    if (next === 'swap the archives') this.isSwapped = !this.isSwapped;
    else if (next === 'empty the cache') rmSync(context.layout.cache, { recursive: true, force: true });
    else if (next === 'download') await download(context, { scope: this.scope() }, testJob());
    else if (next === 'prune') {
      const states = () => pinStatuses(this.scope()).map(({ state }) => state);
      const [{ entries }, known] = [await listCache(context, [this.folder]), states()];
      await deleteFromCache(context, { ids: entries.flatMap(({ id, isPrunable }) => (isPrunable ? id : [])) });
      expect(states(), 'a prune spares what is pinned').toEqual(known);
    } else if ('handEdit' in next) this.handEdit(next.handEdit);
    else {
      const id = await this.change(next.request, next.mishap);
      if (id !== undefined && next.thenUndo) {
        await this.change({ kind: 'undo', id });
        expect(this.files(), 'undo restores the bytes').toEqual(before);
      }
    }
    if (typeof next === 'string') expect(this.files()).toEqual(before);
    expect(lockStatus(context, this.scope())).toMatchObject({
      state: expect.stringMatching(/none|current/),
      disagreements: [],
    });
    for (const [key, contents] of this.hashes())
      expect(hashes.get(key) ?? contents, `the hash of ${key}`).toBe(contents);
  }
}

test('random sequences of changes keep the pins, the lock, previews and undo in agreement', { timeout: 0 }, async ({
  sandbox,
}) => {
  serveTinyTools(sandbox);
  let world: World;
  for (const [library, dependencies] of Object.entries(libraries)) {
    for (const release of ['1.0.0', '2.0.0']) {
      const sample = { name: library, version: release, dependencies };
      await sandbox.mirror.publish(sample);
      const body = await zipOf(libraryFiles({ ...sample, files: { swapped: 'yes' } }));
      sandbox.mirror.intercept(`${library}-${release.replaceAll('.', ',')}.zip`, (usual) => {
        world.onRequest?.();
        return world.isSwapped && Buffer.isBuffer(usual.body) ? { body } : usual;
      });
    }
  }
  const sequences = fc.asyncProperty(
    fc.boolean(),
    fc.array(step, { minLength: 4, maxLength: 12 }),
    async (isLocked, steps) => {
      world = new World(sandbox, join(sandbox.root, 'world'), isLocked);
      try {
        await world.ready;
        for (const next of steps) await world.take(next);
      } finally {
        await world.context.tasks.cancelAll();
        rmSync(world.home, { recursive: true, force: true });
        sandbox.mirror.requests.length = 0;
      }
    },
  );
  const steps = (...requests: ChangeRequest[]) =>
    requests.map((request) => ({ request, thenUndo: false, mishap: null }));
  // Found by a long run: a lock that comes back after the compiler has changed.
  const lateRedo = steps({ kind: 'undo' }, { kind: 'use', version: '4.2.5' }, { kind: 'undo', id: 2 });
  await fc.assert(sequences, {
    numRuns: Number(process.env.HAFT_FUZZ_RUNS ?? 60),
    examples: [[true, lateRedo]] as never,
  });
});
