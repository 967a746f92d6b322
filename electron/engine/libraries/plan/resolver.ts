import { during, errorCode, HaftError, toFailure } from '../../../../shared/errors';
import type { Want } from '../../../../shared/graph/model';
import { summarize, versionLabel } from '../../../../shared/pins/changes';
import { downloadOf, nameKey, type Pin } from '../../../../shared/pins/pin';
import type { Source } from '../../../../shared/pins/source';
import { compareVersions, isSemanticVersion } from '../../../../shared/versions';
import type { Context } from '../../project/context';
import { isFolder } from '../../system/paths';
import { cacheFolder } from '../cache-folder';
import { withoutCredentials } from '../credentials';
import { manifestNeeds } from '../graph/needs';
import { hookOf, hooksOfPin } from '../hooks';
import { installLibrary } from '../install';
import { findManifest } from '../manifest';
import { obtainLibrary } from '../obtain';
import { hasPendingHooks } from '../pending-hooks';
import { manifestOf, pinStatus } from '../pin-status';
import { downloadedPinText } from '../pin-text';
import { driverOf } from '../sources';
import { type Demand, demandFor, needsOfLibrary, satisfies, shippedPins, wantedLabel } from './demands';
import type { Draft } from './draft';

export interface ResolveOptions {
  flat?: boolean;
  registry?: string;
  replace?: readonly string[];
  /** Sources to use for dependencies that accept any version. */
  preferred?: ReadonlyMap<string, Source>;
  /** Lists a library that does not exist as skipped, instead of failing. */
  skipsUnknown?: boolean;
}

interface Fetched {
  name: string;
  text: string;
  root: string;
  postInstall?: string;
  dependencies: Demand[];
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
]);

const labelOf = (pin: Pin | undefined) => (pin ? versionLabel(summarize(pin)) : 'a broken pin');

/** Pins libraries and then their dependencies, a level at a time. Only what the user names replaces a pin. */
export class Resolver {
  /** Every dependency that insists on a version, by library. */
  private readonly insisting = new Map<string, Demand[]>();
  /** The libraries whose pins are settled, with what each was before a clash replaced it. */
  private readonly settled = new Map<string, string | undefined>();
  private readonly failed = new Set<string>();

  constructor(
    private readonly context: Context,
    private readonly draft: Draft,
    private readonly options: ResolveOptions,
    private readonly signal: AbortSignal,
  ) {}

  /** Gives the names under which the first demands were pinned. */
  async resolve(demands: Demand[]): Promise<string[]> {
    const names: string[] = [];
    for (let level = demands; level.length > 0; ) {
      const chosen = this.choose(level);
      const results = await Promise.allSettled(chosen.map((demand) => this.fetch(demand)));
      level = results.flatMap((result, index) => {
        const demand = chosen[index] as Demand;
        if (result.status === 'rejected') return this.fail(demand, result.reason);
        if (demand.chain.length === 0) names.push(result.value.name);
        this.record(demand, result.value);
        return this.options.flat ? [] : result.value.dependencies;
      });
    }
    this.noteClashes();
    return names;
  }

  /** Of one level's demands, those that lead to a pin. One that names a version goes before one that does not. */
  private choose(level: Demand[]): Demand[] {
    const chosen = level.filter(({ chain }) => chain.length === 0);
    const rivals = new Map<string, Demand[]>();
    for (const demand of level.filter(({ chain }) => chain.length > 0)) {
      const key = nameKey(demand.name ?? '');
      rivals.set(key, [...(rivals.get(key) ?? []), demand]);
      if (wantedLabel(demand)) this.insisting.set(key, [...(this.insisting.get(key) ?? []), demand]);
    }
    for (const [key, demands] of rivals) {
      const demand = this.draft.has(key)
        ? this.replacement(key, demands)
        : (this.replacement(key, demands, true) ?? demands.find(wantedLabel) ?? demands[0]);
      if (demand && !this.failed.has(key)) chosen.push(demand);
    }
    return chosen;
  }

  /** The demand that the user has let win a clash. Without a version, the newest one does. */
  private replacement(key: string, demands: Demand[], isNew = false): Demand | undefined {
    if (this.settled.has(key)) return undefined;
    const pin = this.draft.pin(key);
    const isAllowed = (demand: Demand) =>
      this.options.replace?.some((choice) =>
        ['*', key, nameKey(`${key}#${wantedLabel(demand)}`)].includes(nameKey(choice)),
      );
    const winners = demands.filter(
      (demand) => wantedLabel(demand) && (isNew || !satisfies(pin, demand)) && isAllowed(demand),
    );
    const [winner] = winners.sort((a, b) => compareVersions(wantedLabel(b) ?? '', wantedLabel(a) ?? ''));
    if (winner) this.settled.set(key, isNew ? wantedLabel(demands.find(wantedLabel) ?? winner) : labelOf(pin));
    return winner;
  }

  private async fetch(demand: Demand): Promise<Fetched> {
    const { context, signal, options } = this;
    const preferred = wantedLabel(demand) ? undefined : options.preferred?.get(nameKey(demand.name ?? ''));
    let wanted = preferred ?? demand.source;
    // A shipped pin would send its library's download to the default server.
    const movesRegistry = wanted.kind === 'haxelib' && options.registry !== undefined && !wanted.registry;
    if (wanted.kind === 'haxelib' && movesRegistry) wanted = { ...wanted, registry: options.registry };
    if (demand.shipped && !movesRegistry) return this.fetchShipped(demand, demand.shipped);

    const { source, into, root } = await obtainLibrary(context, withoutCredentials(context, wanted), signal);
    const manifest = findManifest(root, demand.name ?? driverOf(source).fallbackName(source));
    const published = source.kind === 'haxelib' ? source : undefined;
    const name = demand.name ?? manifest.name ?? driverOf(source).fallbackName(source);
    const version = demand.version ?? manifest.version ?? published?.version ?? '0.0.0';
    const shipped = shippedPins(root);
    const needs = needsOfLibrary(name, manifest, shipped);
    const text = downloadedPinText({
      name,
      version,
      source,
      into,
      manifest,
      dependencies: needs.map((need) => need.name),
    });
    const dependencies = options.flat ? [] : needs.map((need) => demandFor(need, [...demand.chain, name], shipped));
    return { name, text, root, postInstall: manifest.postInstall, dependencies };
  }

  private async fetchShipped(demand: Demand, { pin, folder }: NonNullable<Demand['shipped']>): Promise<Fetched> {
    const name = demand.name ?? pin.name;
    const into = downloadOf(pin)?.into ?? '';
    const root = cacheFolder(this.context.layout, into);
    if (!isFolder(root))
      await installLibrary(this.context, {
        source: demand.source,
        into,
        title: `${name} ${pin.version}`,
        signal: this.signal,
      });
    return {
      name,
      text: pin.text,
      root,
      dependencies: pin.dependencies.map((need) => demandFor(need, [...demand.chain, name], folder)),
    };
  }

  private record({ chain }: Demand, { name, text, root, postInstall }: Fetched): void {
    const { draft } = this;
    const { scope } = draft;
    const pin = draft.setPin(name, text);
    if (chain.length === 0) this.settled.set(nameKey(name), undefined);
    draft.describe(name, { neededBy: chain.at(-1) });
    const file = draft.pins.fileOf(pin.name);
    if (hasPendingHooks(scope.layout, root))
      draft.hooks.push(...hooksOfPin(scope, pin, file).map((hook) => ({ ...hook, root })));
    if (postInstall) draft.hooks.push(hookOf(scope, name, postInstall, file, { DOWNLOAD_LOCATION: root }));
  }

  private fail({ name, source, chain }: Demand, error: unknown): Demand[] {
    const label = name ?? driverOf(source).fallbackName(source);
    if (!this.options.skipsUnknown || !unknownCodes.has(errorCode(error) ?? '')) {
      throw chain.length > 0 ? during(`${chain.join(' → ')} needs ${label}`, error) : HaftError.from(toFailure(error));
    }
    this.failed.add(nameKey(label));
    this.draft.notes.skipped.push({ name: label, reason: toFailure(error).message });
    return [];
  }

  /** What the project's other libraries ask for, by library. */
  private standingWants(): Map<string, Want[]> {
    const { draft } = this;
    const wants = new Map<string, Want[]>();
    for (const entry of draft.pins.all().filter(({ name, pin }) => pin?.text === draft.pin(name)?.text)) {
      for (const { name, version } of manifestNeeds(manifestOf(pinStatus(draft.scope, entry))?.dependencies)) {
        if (version && isSemanticVersion(version))
          wants.set(nameKey(name), [...(wants.get(nameKey(name)) ?? []), { by: entry.name, version }]);
      }
    }
    return wants;
  }

  private noteClashes(): void {
    const standing = this.standingWants();
    for (const key of new Set([...this.insisting.keys(), ...this.settled.keys()])) {
      const pin = this.draft.pin(key);
      const demands = this.insisting.get(key) ?? [];
      const before = this.settled.get(key);
      const upsets = this.settled.has(key) && standing.get(key)?.some(({ version }) => version !== pin?.version);
      const isContested =
        demands.some((demand) => !satisfies(pin, demand)) || (before !== undefined && before !== labelOf(pin));
      if (!this.draft.has(key) || !(isContested || upsets)) continue;
      const wanted = demands.map((demand) => ({ by: demand.chain.at(-1) ?? '', version: wantedLabel(demand) ?? '' }));
      const wants = [
        ...(standing.get(key) ?? []).filter(({ by }) => !wanted.some((want) => want.by === by)),
        ...wanted,
      ];
      const pinned = before ?? labelOf(pin);
      const wasNamed = this.settled.has(key) && before === undefined;
      const options = wasNamed
        ? []
        : [...new Set(wanted.map(({ version }) => version))].filter((version) => version !== pinned);
      this.draft.notes.clashes.push({ name: pin?.name ?? key, pinned, result: labelOf(pin), wants, options });
    }
  }
}
