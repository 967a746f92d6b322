import { during, errorCode, HaftError, toFailure } from '../../../../shared/errors';
import { listWords } from '../../../../shared/format';
import { originOf } from '../../../../shared/pins/origin';
import { directivesIn, isRelease, nameKey } from '../../../../shared/pins/pin';
import { formatSource } from '../../../../shared/pins/source';
import { compareVersions } from '../../../../shared/versions';
import { readIntegrity } from '../../cache/integrity';
import { scriptsMark } from '../../cache/marks';
import { holdAgainst } from '../../graph/holds';
import { driverOf } from '../../sources';
import { type Demand, demandFor } from '../demands';
import { labelOf, mostExact, narrows, satisfies, wantedLabel } from '../demands/exactness';
import type { Draft } from '../draft';
import { replacePin } from '../replace-pin';
import { demandsOfBuildFiles, demandsOfLibraries } from '../standing-demands';
import { clashOver } from './clashes';
import { type Fetched, fetchDemand } from './fetch-demand';
import { ownSources } from './own-sources';
import { reasonFor } from './reasons';

export interface ResolveOptions {
  registry?: string;
  flat?: boolean;
  replace?: readonly string[];
  /** Lists a library that does not exist as skipped, instead of failing. */
  skipsUnknown?: boolean;
  /** Gives each version a reason. */
  explains?: boolean;
  /** Puts another demand in place of a dependency's, or leaves it out. */
  standIn?(demand: Demand): Demand | undefined;
}

interface Choice {
  demand: Demand;
  /** What the pin would have been, had the user not settled a clash. */
  overruled?: string;
}

type Outcome = Choice & ({ fetched: Fetched; error?: undefined } | { fetched?: undefined; error: unknown });

/** One pass over the libraries and their dependencies. All three go by the key of a library's name. */
interface Walk {
  named: Map<string, Demand>;
  asked: Map<string, Demand[]>;
  outcomes: Map<string, Outcome>;
}

const unknownCodes = new Set([
  'unknown-library',
  'unknown-version',
  'unknown-ref',
  'not-found',
  'bad-source',
  'bad-name',
  'bad-manifest',
  'bad-json',
  'not-a-folder',
  // A repository that is gone, private or out of reach.
  'git',
  'access-denied',
  'not-an-archive',
]);

const keyOf = ({ name, source }: Demand) => nameKey(name ?? driverOf(source).fallbackName(source));

const idOf = ({ name, version, source, subfolder, path, shipped, unfetchable, era }: Demand) =>
  JSON.stringify([name, version, subfolder, path, formatSource(source), shipped?.pin.text, unfetchable?.written, era]);

const borrowed = (demands: Demand[], key: string, chain: string[]) =>
  demands.filter((other) => keyOf(other) === key).map((other) => ({ ...other, chain }));

const sameName = (name: string, ...demands: Demand[]) =>
  new HaftError(
    'same-name',
    `${listWords(demands.map(({ source }) => originOf(source).label))} both call themselves ${name}, and a name has one pin.`,
    'Add only one, or give the other a name of its own: `haft add SOURCE as NAME`.',
  );
const signatureOf = (choices: ReadonlyMap<string, Choice>) =>
  JSON.stringify([...choices].map(([key, { demand, overruled }]) => [key, idOf(demand), overruled].join()).sort());

/**
 * Pins libraries and their dependencies. The most exact demand for a library wins, and only what the user names
 * replaces a pin. Such a demand may lie deeper than a looser one, so the walk is repeated until its choices stand.
 */
export class Resolver {
  private readonly fetches = new Map<string, Promise<Fetched>>();
  private inBuildFiles?: Demand[];
  private inLibraries?: Demand[];
  private readonly ownSource: ReturnType<typeof ownSources>;

  constructor(
    private readonly draft: Draft,
    private readonly options: ResolveOptions,
  ) {
    if (options.registry !== undefined && !/^https?:\/\/[^\s"]+$/.test(options.registry))
      throw new HaftError(
        'bad-address',
        'The haxelib server is not an http or https address.',
        'Write it as https://HOST/.',
      );
    this.ownSource = ownSources(draft);
  }

  /** What the project means by a name alone: its own source for it, or else the version that its build files name. */
  meaningOf(demand: Demand): Demand {
    const key = keyOf(demand);
    if (this.draft.has(key)) return demand;
    return (
      this.ownSource({ ...demand, name: driverOf(demand.source).fallbackName(demand.source) }) ??
      mostExact([demand, ...this.askedByBuildFiles(key, [])]) ??
      demand
    );
  }

  /** Gives the names under which the first demands were pinned. */
  async resolve(demands: Demand[]): Promise<string[]> {
    const tried = new Set<string>();
    let walk = await this.walk(demands, new Map());
    for (;;) {
      tried.add(signatureOf(walk.outcomes));
      const choices = this.choicesAfter(walk);
      if (tried.has(signatureOf(choices))) break;
      tried.add(signatureOf(choices));
      walk = await this.walk(demands, choices);
    }
    for (const outcome of walk.outcomes.values()) {
      if (outcome.fetched) await this.record(outcome.demand, outcome.fetched);
      else this.fail(outcome.demand, outcome.error);
    }
    await this.noteDisagreements(walk);
    return [...walk.named.keys()].flatMap((key) => walk.outcomes.get(key)?.fetched?.name ?? []);
  }

  private async walk(first: Demand[], choices: ReadonlyMap<string, Choice>): Promise<Walk> {
    const walk: Walk = { named: new Map(), asked: new Map(), outcomes: new Map() };
    const named = first.filter(({ chain }) => chain.length === 0);
    // Only its files tell which library an address holds.
    for (const { demand, fetched, error } of await Promise.all(named.map((demand) => this.attempt({ demand })))) {
      if (!fetched && !this.options.skipsUnknown) this.fail(demand, error);
      const key = fetched ? nameKey(fetched.name) : keyOf(demand);
      const rival = walk.named.get(key);
      if (rival && originOf(rival.source).id !== originOf(demand.source).id)
        throw sameName(fetched?.name ?? key, rival, demand);
      walk.named.set(key, demand);
    }
    let due = new Map([...walk.named].map(([key, demand]) => [key, choices.get(key) ?? { demand }]));
    let level = first.filter(({ chain }) => chain.length > 0);
    do {
      const outcomes = await Promise.all(
        [...due].map(async ([key, choice]) => [key, await this.attempt(choice)] as const),
      );
      for (const [key, outcome] of outcomes) {
        walk.outcomes.set(key, outcome);
        const { demand, fetched } = outcome;
        if (fetched && !this.options.flat)
          level.push(...fetched.needs.map((need) => demandFor(need, [...demand.chain, fetched.name], fetched.shipped)));
      }
      const { standIn } = this.options;
      if (standIn) level = level.flatMap((demand) => standIn(demand) ?? []);
      for (const demand of level) walk.asked.set(keyOf(demand), [...(walk.asked.get(keyOf(demand)) ?? []), demand]);
      due = new Map();
      for (const key of new Set(level.map(keyOf))) {
        const choice = walk.outcomes.has(key) ? undefined : (choices.get(key) ?? this.choose(key, walk));
        if (choice) due.set(key, choice);
      }
      level = [];
    } while (due.size > 0);
    return walk;
  }

  /** A failure is kept for the end, since a more exact demand may yet take this one's place. */
  private attempt(choice: Choice): Promise<Outcome> {
    const id = idOf(choice.demand);
    const fetching = this.fetches.get(id) ?? fetchDemand(this.draft, choice.demand, this.options.registry);
    this.fetches.set(id, fetching);
    return fetching.then(
      (fetched) => ({ ...choice, fetched }),
      (error) => ({ ...choice, error }),
    );
  }

  private choicesAfter(walk: Walk): Map<string, Choice> {
    const choices = new Map<string, Choice>();
    for (const key of new Set([...walk.named.keys(), ...walk.asked.keys()])) {
      const choice = this.choose(key, walk);
      if (choice) choices.set(key, choice);
    }
    return choices;
  }

  /** The demand to pin for a library, or nothing if its pin stays. */
  private choose(key: string, walk: Walk): Choice | undefined {
    const asked = walk.asked.get(key) ?? [];
    const named = walk.named.get(key);
    if (named) {
      const candidates = asked.filter((other) => narrows(other, named));
      const narrower = mostExact(candidates);
      const name = named.name ?? walk.outcomes.get(key)?.fetched?.name ?? narrower?.name;
      return {
        demand: narrower
          ? { ...named, name, source: narrower.source, reason: `as ${narrower.chain.at(-1)} asks` }
          : named,
      };
    }
    if (this.draft.has(key)) {
      const pin = this.draft.pin(key);
      const demand = this.allowedToWin(
        key,
        asked.filter((other) => !satisfies(pin, other)),
        pin !== undefined && !isRelease(pin),
      );
      return demand && { demand, overruled: labelOf(pin) };
    }
    const [nearest] = asked;
    if (!nearest) return undefined;
    const { chain } = nearest;
    const candidates = [...this.askedByBuildFiles(key, chain), ...asked, ...borrowed(this.standing(walk), key, chain)];
    const wanted = mostExact(candidates) ?? nearest;
    const own = this.ownSource(wanted);
    const natural = own ?? wanted;
    const winner = this.allowedToWin(key, asked, own !== undefined);
    return winner && wantedLabel(winner) !== wantedLabel(natural)
      ? { demand: winner, overruled: wantedLabel(natural) }
      : { demand: natural };
  }

  private askedByBuildFiles(key: string, chain: string[]): Demand[] {
    this.inBuildFiles ??= demandsOfBuildFiles(this.draft);
    return borrowed(this.inBuildFiles, key, chain);
  }

  /**
   * The demand that the user has let win a clash. Without a version, the newest one does. The registry wins over a fork
   * or a folder only by name.
   */
  private allowedToWin(key: string, demands: Demand[], isOwn: boolean): Demand | undefined {
    const isAllowed = (demand: Demand) =>
      this.options.replace?.some((choice) =>
        choice === '*'
          ? !(
              demand.source.kind === 'haxelib' &&
              (isOwn || holdAgainst(this.draft.holdsOf(key), wantedLabel(demand) ?? ''))
            )
          : [key, nameKey(`${key}#${wantedLabel(demand)}`)].includes(nameKey(choice)),
      );
    return demands
      .filter((demand) => wantedLabel(demand) && isAllowed(demand))
      .sort((a, b) => compareVersions(wantedLabel(b) ?? '', wantedLabel(a) ?? ''))[0];
  }

  /** What the libraries that this plan leaves alone insist on. */
  private standing({ outcomes }: Walk): Demand[] {
    this.inLibraries ??= demandsOfLibraries(this.draft);
    return this.inLibraries.filter(({ chain }) => !outcomes.has(nameKey(chain[0] ?? '')));
  }

  private async record(demand: Demand, fetched: Fetched): Promise<void> {
    const { chain, path } = demand;
    const { draft } = this;
    const { name, text, root } = fetched;
    const pin = await replacePin(draft, fetched);
    const isExplained = this.options.explains || (draft.era && fetched.day);
    draft.describe(name, { neededBy: chain.at(-1), ...(isExplained && { reason: reasonFor(demand, fetched) }) });
    if (path !== undefined) return;
    draft.fetched.set(nameKey(name), fetched);
    // A script that was added by hand has yet to run on a copy that no script has touched.
    const hasAddedScript = draft.changes(name) && pin.postInstall.length > directivesIn(text, 'post-install').length;
    const copy = { layout: draft.scope.layout, folder: root };
    if (hasAddedScript && !readIntegrity(copy)?.generated) scriptsMark.set(copy, {});
  }

  private fail({ name, source, chain, isOwn }: Demand, error: unknown): void {
    const label = name ?? driverOf(source).fallbackName(source);
    const maySkip = this.options.skipsUnknown || (isOwn && chain.length > 0);
    if (!maySkip || !unknownCodes.has(errorCode(error) ?? '')) {
      throw chain.length > 0 ? during(`${chain.join(' → ')} needs ${label}`, error) : HaftError.from(toFailure(error));
    }
    this.draft.notes.skipped.push({ name: label, reason: toFailure(error).message });
  }

  private async noteDisagreements(walk: Walk): Promise<void> {
    const { draft } = this;
    const standing = this.standing(walk);
    for (const name of new Set([...walk.asked.keys(), ...walk.outcomes.keys()])) {
      if (!draft.has(name)) continue;
      const { demand, overruled, fetched } = walk.outcomes.get(name) ?? {};
      const demands = walk.asked.get(name) ?? [];
      const chosen = fetched && demand;
      const own = standing.filter((other) => keyOf(other) === name);
      const settled = { name, pin: draft.pin(name), chosen, overruled, demands, standing: own };
      const clash = await clashOver(draft.catalog, settled);
      if (clash) draft.notes.clashes.push(clash);

      const checkout = demands.find(({ unfetchable }) => unfetchable);
      if (checkout && chosen?.chain.length && !chosen.isOwn && !wantedLabel(chosen)) {
        draft.notes.warnings.push(
          `${checkout.chain.at(-1)} asks for ${checkout.name} as "${checkout.unfetchable?.written}", which names nothing that can be pinned, so it comes from the registry. For another source, run \`haft add SOURCE as ${checkout.name}\`.`,
        );
      }
    }
  }
}
