import { basename, join } from 'node:path';
import { dayMilliseconds, dayOf } from '../../../../shared/days';
import type { ReleaseNote } from '../../../../shared/pins/changes';
import { originOf } from '../../../../shared/pins/origin';
import { nameKey } from '../../../../shared/pins/pin';
import type { HaxelibSource } from '../../../../shared/pins/source';
import { parseSource } from '../../../../shared/pins/source';
import { compareVersions, isPreview } from '../../../../shared/versions';
import { compilerName } from '../../formats/clues/clue';
import type { PinStatus } from '../../graph/pins/pin-status';
import type { Choice } from '../../plan/import/evidence';
import { newestThen, publishedBy } from '../../plan/past';
import { fileTime } from '../../plan/survey/code-time';
import { movableSource } from '../../plan/updates/outdated';
import type { Catalog } from '../../sources/catalog';
import type { RepositorySource } from '../../sources/history';
import { isInside, namesIn } from '../../system/paths';
import type { FailedBuild } from '../advice/failed-build';
import { isOwnFile, librariesBlamed, sourceOf, suspectsOf } from '../advice/failed-build';
import { isSyntaxError, newerSyntaxIn, seriesOf } from '../advice/syntax';
import type { Guess, Subject } from './guess';
import { atCommit } from './guess';

/** A next guess, worked out only when its turn comes. A lower cost is likelier. */
export interface Move {
  cost: number;
  guess(): Promise<Guess | undefined>;
}

interface Standpoint {
  from: Guess;
  failed: FailedBuild;
  subject: Subject;
  catalog: Catalog;
  signal: AbortSignal;
}

const mostSuspects = 3;
const week = 7 * dayMilliseconds;
const year = 365 * dayMilliseconds;
/** For a moment that far from the code's last change. */
const costOfAYear = 0.4;

/** Everything as of another moment. What was tried for single libraries belongs to the old one. */
const asOf = ({ ignoresClues }: Guess, time: number | undefined, why: string, keeps: Guess['keeps']): Guess => ({
  ...{ time, keeps, ignoresClues, tried: [] },
  why: time ? `as of ${dayOf(time)}, ${why}` : why,
});

const withChoice = (from: Guess, choice: Choice, why: string): Guess => ({
  ...from,
  why,
  tried: [{ ...choice, isTried: true }, ...from.tried.filter(({ name }) => nameKey(name) !== nameKey(choice.name))],
});

/** The registry's page for a library may name its repository. Else its own README mostly does. */
async function repositoryOf(
  { catalog }: Standpoint,
  source: HaxelibSource,
  root = '',
): Promise<RepositorySource | undefined> {
  const readme = namesIn(root).find((name) => /^readme/i.test(name));
  const address = /https?:\/\/(?:www\.)?(github|gitlab)\.com\/([\w.-]+)\/([\w.-]*\w)/g;
  const mentioned = [...sourceOf(readme && join(root, readme)).matchAll(address)];
  const [, host, owner, name] =
    [...(await catalog.website(source)).matchAll(address)][0] ??
    mentioned.find((match) => nameKey(match[3] ?? '').replace(/\.git$/, '') === nameKey(source.name)) ??
    [];
  const found = name ? parseSource(`https://${host}.com/${owner}/${name}`) : undefined;
  return found?.kind === 'github' || found?.kind === 'gitlab' ? found : undefined;
}

async function releaseMoves(
  at: Standpoint,
  { name, root }: PinStatus,
  source: HaxelibSource,
  isFixed: boolean,
): Promise<Move[]> {
  const { from, catalog, subject } = at;
  const current = source.version ?? '';
  const all = await catalog.releases(source).catch(() => []);
  const releases = all.filter(({ version }) => isPreview(current) || !isPreview(version));
  const own = releases.find(({ version }) => version === current);
  if (!own) return [];
  const firstOf = (parts: number) =>
    releases.findLast(({ version }) => `${version.split('.', parts)}` === `${current.split('.', parts)}`);
  const before = (release?: ReleaseNote) => release && releases[releases.indexOf(release) + 1];
  const next = releases[releases.indexOf(own) - 1];

  const alone = (cost: number, release: ReleaseNote | undefined): Move[] => {
    const choice = { name, version: release?.version, reason: `${current} does not build` };
    return release ? [{ cost, guess: async () => withChoice(from, choice, `${name} ${release.version} alone`) }] : [];
  };
  const together = (cost: number, time: number, why: string, keeps: Guess['keeps']): Move[] => {
    const years = Math.abs(time - (subject.evidence.times[0] ?? time)) / year;
    return [{ cost: cost + years * costOfAYear, guess: async () => asOf(from, time, why, keeps) }];
  };
  const earlier = (cost: number, first?: ReleaseNote) =>
    first?.time && before(first) ? together(cost, first.time - 1, `before ${name} ${first.version}`, 'older') : [];
  // Libraries that belong together come out within days.
  const after = (cost: number, release?: ReleaseNote) =>
    release?.time ? together(cost, release.time + week, `after ${name} ${release.version}`, 'none') : [];
  const head = async () => {
    const repository = await repositoryOf(at, source, root);
    const time = from.time ?? Date.now();
    const [commit] = repository ? publishedBy(await catalog.commits(repository), time) : [];
    if (!repository || !commit || commit.time < (own.time ?? 0) + dayMilliseconds) return undefined;
    const reason = `its repository as it was on ${dayOf(time)}; the release of that day does not build`;
    return withChoice(from, atCommit(name, { ...repository, ref: commit.id }, reason), `${name} from git`);
  };
  if (isFixed)
    return together(
      0,
      ((own.time ?? 0) + (next?.time ?? Date.now())) / 2,
      `while ${name} ${current} was the newest`,
      'none',
    );
  return [
    { cost: from.time ? 1 : 2.5, guess: head },
    ...[earlier(1.5, firstOf(2)), after(2, next), earlier(2.5, firstOf(1))].flat(),
    ...[alone(3, next), alone(3, before(own)), alone(3.5, before(firstOf(2)))].flat(),
  ];
}

function repositoryMoves(at: Standpoint, { name }: PinStatus, source: RepositorySource): Move[] {
  const { from, catalog } = at;
  const shifted = async (days: number) => {
    const commits = await catalog.commits(source);
    const time =
      (commits.find(({ id }) => id === source.ref)?.time ?? from.time ?? Date.now()) + days * dayMilliseconds;
    const [commit] = publishedBy(commits, time);
    const day = commit && dayOf(commit.time);
    return (
      commit &&
      withChoice(
        from,
        atCommit(name, { ...source, ref: commit.id }, `its repository as it was on ${day}`),
        `${name} as of ${day}`,
      )
    );
  };
  /** Only the library's own repository gives way to its releases. A fork does not. */
  const released = async () => {
    if (from.tried.some((choice) => choice.name === name)) return undefined;
    const home = await repositoryOf(at, { kind: 'haxelib', name });
    if (!home || originOf(home).id !== originOf(source).id) return undefined;
    const release = await newestThen(catalog, { kind: 'haxelib', name }, { time: from.time ?? Date.now() });
    const version = release.kind === 'haxelib' ? release.version : undefined;
    return withChoice(from, { name, version, reason: 'its repository does not build' }, `a release of ${name}`);
  };
  return [
    { cost: 2, guess: released },
    ...[-30, -180, 30, 365].map((days, index) => ({ cost: 2.5 + index / 2, guess: () => shifted(days) })),
  ];
}

async function libraryMoves(at: Standpoint, status: PinStatus): Promise<Move[]> {
  const { from, failed, subject } = at;
  const { name, pin } = status;
  const source = pin && movableSource(pin);
  if (!source) return [];
  const isNamed = (own: { name: string; version?: string }) => nameKey(own.name) === nameKey(name) && own.version;
  const isFixed = failed.description.libraries.some(isNamed);
  const written = subject.evidence.choices
    .filter(isNamed)
    .map((choice) => ({ cost: 1, guess: async () => withChoice(from, choice, `${name} ${choice.reason}`) }));
  if (source.kind === 'haxelib')
    return [...(isFixed ? [] : written), ...(await releaseMoves(at, status, source, isFixed))];
  return isFixed ? [] : [...written, ...repositoryMoves(at, status, source)];
}

function compilerMoves({ from, failed, subject }: Standpoint): Move[] {
  const current = failed.scope.version;
  const [error] = failed.errors;
  const using = (cost: number, why: string, pick: (versions: string[]) => string | undefined): Move => ({
    cost,
    async guess() {
      const haxe = pick((await subject.compilers()).map(({ version }) => version));
      return haxe ? { ...from, haxe, why } : undefined;
    },
  });
  const lastPatch = (versions: string[], wanted = '') =>
    versions.find((version) => seriesOf(version) === seriesOf(wanted));
  const others = (versions: string[], sign: number) =>
    versions.filter(
      (version) => seriesOf(version) !== seriesOf(current) && compareVersions(version, current) * sign > 0,
    );
  const needed = newerSyntaxIn(failed)?.series;
  const isSyntax = error && isSyntaxError(error);
  const isInStandardLibrary = error?.place && isInside(failed.scope.layout.compilers, error.place.file);
  // Each series adds to the enums that macros match on.
  const isCompilers =
    isInStandardLibrary || /Unmatched patterns|\b(haxe|js|sys|hl|cpp)\.[\w.]*[A-Z]/.test(error?.message ?? '');
  const cost = isCompilers ? 0.8 : librariesBlamed(failed).length > 0 ? 3.2 : 2.2;
  const written = subject.evidence.choices.filter(({ name }) => name === compilerName);
  return [
    ...(needed ? [using(-1, `the syntax is that of Haxe ${needed}`, (versions) => lastPatch(versions, needed))] : []),
    ...written.map(({ version, reason }) => using(2, `Haxe ${reason}`, (versions) => lastPatch(versions, version))),
    using(isSyntax ? 0.5 : cost + 0.2, 'a newer Haxe', (versions) => lastPatch(versions, others(versions, 1).at(-1))),
    using(cost, 'an older Haxe', (versions) => others(versions, -1)[0]),
    {
      cost: 5,
      async guess() {
        const [then] = publishedBy(await subject.compilers(), from.time ?? Date.now());
        return then && { ...from, haxe: then.version, why: 'the very Haxe of that day' };
      },
    },
  ];
}

function timeMoves({ from, failed, subject: { evidence }, signal }: Standpoint): Move[] {
  const { context, scope, errors } = failed;
  const file = errors[0]?.place?.file;
  const at = (cost: number, time: number | undefined, why: string, keeps: Guess['keeps']) => ({
    cost,
    guess: async () => asOf(from, time, why, keeps),
  });
  const ofFile = async () =>
    isOwnFile(failed, file) && isInside(scope.folder, file)
      ? asOf(
          from,
          await fileTime(context.host, scope.folder, file, signal),
          `when ${basename(file)} last changed`,
          'older',
        )
      : undefined;
  return [
    at(1.5, evidence.times[0], 'when the code last changed', 'none'),
    { cost: 1.8, guess: ofFile },
    at(2.4, undefined, 'the newest of everything', 'none'),
    at(3, evidence.times.at(-1), 'when the code was begun', 'older'),
    {
      cost: 2.8,
      guess: async () => ({ ...from, ignoresClues: true, why: 'without the versions that are written down' }),
    },
  ];
}

/** What a failure suggests trying next. */
export async function movesAfter(at: Standpoint): Promise<Move[]> {
  const { failed } = at;
  const blamed = librariesBlamed(failed).length;
  const suspects = suspectsOf(failed).flatMap(
    (name) => failed.pins.find((status) => nameKey(status.name) === nameKey(name)) ?? [],
  );
  const each = await Promise.all(suspects.slice(0, mostSuspects).map((status) => libraryMoves(at, status)));
  const ofLibraries = each.flatMap((moves, index) =>
    moves.map((move) => ({ ...move, cost: move.cost + index * 0.7 + (index < blamed ? 0 : 0.5) })),
  );
  return [...ofLibraries, ...compilerMoves(at), ...timeMoves(at)];
}
