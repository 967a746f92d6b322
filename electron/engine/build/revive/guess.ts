import { basename, join } from 'node:path';
import { dayOf } from '../../../../shared/days';
import { haxeVersionKind } from '../../../../shared/haxe-version';
import type { Pin } from '../../../../shared/pins/pin';
import { nameKey } from '../../../../shared/pins/pin';
import { describe, formatOf } from '../../formats';
import { compilerName } from '../../formats/clues/clue';
import type { BuildRequest, Need } from '../../formats/description';
import { pinStatus, readsOtherFolder } from '../../graph/pins/pin-status';
import { readingOf, withDependencies } from '../../graph/pins/reading';
import type { Demand } from '../../plan/demands';
import { demandFor, listedDependencies } from '../../plan/demands';
import { satisfies } from '../../plan/demands/exactness';
import type { Draft } from '../../plan/draft';
import { planImport } from '../../plan/import';
import type { Choice, Evidence } from '../../plan/import/evidence';
import { choiceFor } from '../../plan/import/evidence';
import { publishedBy } from '../../plan/past';
import { movableSource } from '../../plan/updates/outdated';
import { maskName } from '../../project/mask';
import type { PinFolder } from '../../project/pins';
import type { RepositorySource } from '../../sources/history';
import { cloneAddress } from '../../sources/history';
import { readText } from '../../system/text';
import { seriesOf } from '../advice/syntax';
import { withTarget } from '../sections';

/** One way to choose versions. */
export interface Guess {
  why: string;
  /** The moment as of which versions are the newest. Without one, today. */
  time?: number;
  /** Which of the project's present pins stay: all that work, those that existed by `time`, or only links and repositories. */
  keeps: 'all' | 'older' | 'none';
  haxe?: string;
  /** Single libraries at another version. */
  tried: Choice[];
  /** Passes over the releases that scripts and guides name. */
  ignoresClues?: boolean;
}

/** What all guesses for one build share. */
export interface Subject {
  request: BuildRequest;
  evidence: Evidence;
  /** The releases of Haxe, newest first. */
  compilers(): Promise<{ version: string; time?: number }[]>;
}

export const atCommit = (name: string, source: RepositorySource, reason: string): Choice => ({
  name,
  version: `git:${cloneAddress(source)}${source.ref ? `#${source.ref}` : ''}`,
  reason,
  isTried: true,
});

/** What the build itself names, with the files that it includes. */
export function needsOfBuild(
  { context: { host }, scope }: Pick<Draft, 'context' | 'scope'>,
  request: BuildRequest,
  pins?: PinFolder,
): Need[] {
  const { libraries } = describe(readingOf(scope, host.platform, pins), withTarget(host, scope, request));
  return libraries.filter(({ isOptional, local }) => !isOptional && !local);
}

/** Whether a pin stays, or else the choice that takes its place, if one has to. */
async function fateOf(draft: Draft, guess: Guess, pin: Pin): Promise<boolean | Choice> {
  const { catalog, scope, from } = draft;
  const { name } = pin;
  const { time = Date.now(), keeps } = guess;
  const source = movableSource(pin);
  if (!source) return true;
  if (guess.tried.some((choice) => nameKey(choice.name) === nameKey(name))) return false;
  const { root, classPaths } = pinStatus(scope, { name, file: from.pins.fileOf(name), pin });
  const isBroken = root !== undefined && readsOtherFolder(scope, root, classPaths);
  const reason = 'as its pin downloads it';
  if (source.kind === 'haxelib') {
    if (keeps === 'all') return !isBroken || { name, version: source.version, reason, isTried: true };
    const release = (await catalog.releases(source)).find(({ version }) => version === source.version);
    return keeps === 'older' && !isBroken && release !== undefined && (release.time ?? 0) <= time;
  }
  // A repository may be a fork, so it moves only within its own history.
  const commits = keeps === 'all' || !guess.time ? [] : await catalog.commits(source).catch(() => []);
  const isTooNew = (commits.find(({ id }) => id === source.ref)?.time ?? 0) > time;
  const [then] = isTooNew ? publishedBy(commits, time) : [];
  if (then) return atCommit(name, { ...source, ref: then.id }, `its repository as it was on ${dayOf(time)}`);
  return !isBroken || atCommit(name, source, reason);
}

/** Takes out the pins of this build that the guess makes anew. */
async function loosenPins(draft: Draft, guess: Guess, needs: readonly Need[]): Promise<Choice[]> {
  const used = withDependencies(
    draft.from.pins,
    needs.map(({ name }) => name),
  ).filter((name) => draft.has(name));
  const fates = used.map(async (name) => {
    const pin = draft.pin(name);
    const named = needs.find((need) => nameKey(need.name) === nameKey(name) && need.version);
    const isWrong = pin && named && formatOf(named.by)?.bindsVersions && !satisfies(pin, demandFor(named, []));
    return { name, fate: pin && !isWrong && (await fateOf(draft, guess, pin)) };
  });
  return (await Promise.all(fates)).flatMap(({ name, fate }) => {
    if (fate !== true) draft.removePin(name);
    return typeof fate === 'object' ? fate : [];
  });
}

/** What the build, and the pins that stay, need and have no pin for. */
function openDemands(draft: Draft, needs: readonly Need[]): Demand[] {
  const { pins } = draft.state;
  const used = new Set(
    withDependencies(
      pins,
      needs.map(({ name }) => name),
    ).map(nameKey),
  );
  const ofPins = pins.all().flatMap((entry) => {
    const isRelevant = (name: string) => used.has(nameKey(entry.name)) || draft.from.pins.spellingOf(name);
    const listed = listedDependencies(draft.catalog.installed(entry));
    return (entry.pin?.dependencies ?? [])
      .filter(({ name }) => isRelevant(name))
      .map((need) => demandFor(listed.find(({ name }) => nameKey(name) === nameKey(need.name)) ?? need, [entry.name]));
  });
  const own = needs.map((need) =>
    demandFor(need.version?.includes('*') ? { name: need.name } : need, [basename(need.by)]),
  );
  return [...own, ...ofPins].filter(({ name = '' }) => !draft.has(name));
}

async function chooseCompiler(draft: Draft, guess: Guess, { compilers }: Subject, evidence: Evidence): Promise<void> {
  const { time, keeps, haxe } = guess;
  const present = draft.from.haxerc?.version;
  if (present && !haxe && (keeps === 'all' || haxeVersionKind(present) !== 'release')) return;
  const releases = await compilers();
  const then = publishedBy(releases, time ?? Date.now());
  if (!haxe && keeps === 'older' && then.some(({ version }) => version === present)) return;
  const masked = readText(join(draft.scope.folder, maskName))?.trim();
  const written =
    masked && !guess.ignoresClues ? { version: masked, reason: `from ${maskName}` } : choiceFor(evidence, compilerName);
  const lastPatchOf = (wanted = '') => releases.find(({ version }) => seriesOf(version) === seriesOf(wanted))?.version;
  const [version, reason] = haxe
    ? [haxe, 'the others failed']
    : releases.some((release) => release.version === written?.version)
      ? [written?.version, written?.reason]
      : then[0]
        ? [lastPatchOf(then[0].version), time ? `the series that was newest on ${dayOf(time)}` : 'the newest']
        : [lastPatchOf(releases.at(-1)?.version), 'the oldest series that can be had'];
  draft.setHaxe(version ?? 'stable', undefined, reason);
}

/** Draws the pins that a guess leads to. */
export async function drawGuess(draft: Draft, guess: Guess, subject: Subject): Promise<string> {
  const needs = needsOfBuild(draft, subject.request);
  draft.era = guess.time === undefined ? undefined : { time: guess.time };
  const clues = subject.evidence.choices.filter(({ version }) => !guess.ignoresClues || version?.startsWith('git:'));
  const evidence = {
    ...subject.evidence,
    choices: [...guess.tried, ...(await loosenPins(draft, guess, needs)), ...clues],
  };
  await chooseCompiler(draft, guess, subject, evidence);
  const demands = openDemands(draft, needs);
  const isWhole =
    demands.length === 0 || (guess.keeps === 'all' && guess.tried.length === 0 && draft.scope.resolveLibs !== 'scoped');
  if (!isWhole) await planImport(draft, { demands }, evidence);
  draft.notes.doubt = undefined;
  return 'Make it build';
}
