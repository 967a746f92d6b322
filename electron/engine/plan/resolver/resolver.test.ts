import { expect } from 'vitest';
import { haxerc, pinText } from '../../../../e2e/support/samples';
import { type Sandbox, testJob } from '../../../../e2e/support/sandbox';
import { test } from '../../../../e2e/support/test';
import { HaftError } from '../../../../shared/errors';
import { pinFileName } from '../../../../shared/pins/pin';
import type { HaxelibSource, Source } from '../../../../shared/pins/source';
import { intoFor } from '../../cache/library-artifact';
import type { Manifest } from '../../formats/manifest';
import { filesInMemory, ProjectState } from '../../project/state';
import type { Catalog } from '../../sources/catalog';
import { planAddition } from '../add';
import { Draft } from '../draft';
import { blankScope } from '../requests';

/** By name and version, oldest first: what each release asks for. */
const registry: Record<string, Record<string, Record<string, string>>> = {
  core: { '1.0.0': {}, '2.0.0': {} },
  loose: { '1.0.0': { core: '' } },
  old: { '1.0.0': { core: '1.0.0' } },
  modern: { '1.0.0': { core: '2.0.0' } },
  deep: { '1.0.0': { old: '' } },
  ping: { '1.0.0': { pong: '' } },
  pong: { '1.0.0': { ping: '' } },
  orphan: { '1.0.0': { absent: '' } },
};

function releaseOf(source: Source): HaxelibSource & { version: string } {
  const versions = Object.keys((source.kind === 'haxelib' && registry[source.name]) || {});
  if (source.kind !== 'haxelib' || versions.length === 0) throw new HaftError('unknown-library', 'There is none.');
  return { ...source, version: source.version ?? versions.at(-1) ?? '' };
}

const manifestOfRelease = (name: string, version = ''): Manifest => ({
  ...{ name, version, dependencies: registry[name]?.[version] ?? {} },
  ...{ hasHaxelibJson: true, folder: '', classPath: 'src', isRunnable: false, hasNdll: false },
});

const catalog: Catalog = {
  website: async () => '',
  commits: async () => [],
  releases: async ({ name }) => Object.keys(registry[name] ?? {}).map((version) => ({ version, date: '', notes: '' })),
  exact: async (source) => releaseOf(source),
  fetch: async (source) => ({ source: releaseOf(source), into: intoFor(releaseOf(source)), root: '' }),
  read: ({ source }, name) => ({ manifest: manifestOfRelease(name, releaseOf(source).version) }),
  installed: ({ name, pin }) => manifestOfRelease(name, pin?.version),
};

interface Row {
  pinned?: string[];
  hxml?: string;
  add: string[];
  replace?: string[];
  flat?: boolean;
}

async function resolved(sandbox: Sandbox, { pinned = [], hxml = '', add, ...options }: Row) {
  const context = sandbox.context();
  const pins = pinned
    .map((pin) => pin.split('#'))
    .map(([name = '', version = '']) => [pinFileName(name), pinText(name, version)]);
  const files = new Map([['.haxerc', haxerc('4.3.6')], ['build.hxml', hxml], ...pins] as [string, string][]);
  const scope = blankScope(context, sandbox.project({}));
  const source = filesInMemory(files.keys(), (path) =>
    files.has(path) ? Buffer.from(files.get(path) ?? '') : undefined,
  );
  const draft = new Draft(context, scope, testJob(), new ProjectState(scope.folder, source), catalog);
  await planAddition(draft, { kind: 'add', libraries: add.map((typed) => ({ source: typed })), ...options });
  const versions = draft.state.pins.all().map(({ name, pin }) => `${name}#${pin?.version}`);
  return [versions.join(' '), draft.notes.clashes.map(({ name }) => name)];
}

test.for<[string, Row, string, string[]?]>([
  ['takes the newest', { add: ['loose'] }, 'core#2.0.0 loose#1.0.0'],
  ['leaves dependencies out when flat', { add: ['loose'], flat: true }, 'loose#1.0.0'],
  ['lets an exact demand beat a loose one', { add: ['loose', 'old'] }, 'core#1.0.0 loose#1.0.0 old#1.0.0'],
  ['does so from deeper down too', { add: ['loose', 'deep'] }, 'core#1.0.0 deep#1.0.0 loose#1.0.0 old#1.0.0'],
  ['heeds a build file', { add: ['loose'], hxml: '-lib core:1.0.0' }, 'core#1.0.0 loose#1.0.0'],
  ['heeds a pinned library', { add: ['loose'], pinned: ['old#1.0.0'] }, 'core#1.0.0 loose#1.0.0 old#1.0.0'],
  [
    'keeps a pin, and names the clash',
    { add: ['modern'], pinned: ['core#1.0.0'] },
    'core#1.0.0 modern#1.0.0',
    ['core'],
  ],
  [
    'replaces it when told to',
    { add: ['modern'], pinned: ['core#1.0.0'], replace: ['core'] },
    'core#2.0.0 modern#1.0.0',
    ['core'],
  ],
  ['lets the first of two rivals win', { add: ['old', 'modern'] }, 'core#1.0.0 modern#1.0.0 old#1.0.0', ['core']],
  ['lets what the user names win', { add: ['old', 'core#2.0.0'] }, 'core#2.0.0 old#1.0.0', ['core']],
  ['ends on a cycle', { add: ['ping'] }, 'ping#1.0.0 pong#1.0.0'],
])('the resolver %s', async ([, row, pins, clashes = []], { sandbox }) => {
  expect(await resolved(sandbox, row)).toEqual([pins, clashes]);
  expect(sandbox.mirror.requests).toEqual([]);
});

test('a dependency that does not exist is named with what needs it', async ({ sandbox }) => {
  await expect(resolved(sandbox, { add: ['orphan'] })).rejects.toThrow('orphan needs absent: There is none.');
});
