import { join } from 'node:path';
import { commandLine } from '../../../../shared/command-line';
import { dayMilliseconds } from '../../../../shared/days';
import { errorCode, HaftError, orElse, toFailure } from '../../../../shared/errors';
import { listWords } from '../../../../shared/format';
import type { ReleaseNote } from '../../../../shared/pins/changes';
import { isLinked, nameKey } from '../../../../shared/pins/pin';
import { maskSecrets } from '../../../../shared/secrets';
import { isSemanticVersion, newestStable } from '../../../../shared/versions';
import type { HaxelibRepository } from '../../formats/haxelib-repository';
import { matchesLimeVersion } from '../../formats/lime';
import { isShared } from '../../graph/pins/link-path';
import { pinnedRoot } from '../../graph/pins/pin-status';
import { requireSafeName } from '../../graph/pins/pin-text';
import { readingOf } from '../../graph/pins/reading';
import type { PinFolder } from '../../project/pins';
import { isFolder, isInside } from '../../system/paths';
import { type Demand, demandFor, isBareCheckout, sourceOfNeed } from '../demands';
import { satisfies, wantedLabel } from '../demands/exactness';
import type { Draft } from '../draft';
import { planLink } from '../link';
import { localChanges } from '../local-changes';
import { publishedBy } from '../past';
import { type ResolveOptions, Resolver } from '../resolver';
import { type Survey, surveyProject } from '../survey';
import { type Found, findSource, heldByHaxelib, isFromRegistry, pathForPin } from '../survey/found';
import type { Evidence } from './evidence';
import { choiceFor } from './evidence';
import type { Sync } from './sync';

/** Pins the libraries that a survey finds, from the same sources as haxelib and hmm. */
export class Import {
  /** Each library is settled once. One that was skipped stays so, and no namesake takes its place. */
  private readonly settled = new Map<string, Found>();
  private readonly compared = new Set<string>();
  /** The folders that are yet to be linked. */
  private links: (Found & { path: string })[] = [];
  /** What the linked folders need. */
  private waiting: Demand[] = [];

  private readonly pinsAtStart: PinFolder;

  constructor(
    private readonly draft: Draft,
    private readonly options: ResolveOptions & { demands?: Demand[] },
    private readonly evidence: Evidence,
    private readonly sync?: Sync,
  ) {
    this.pinsAtStart = draft.state.pins;
    this.waiting = [...(options.demands ?? [])];
  }

  /** A library's own Lime file names more libraries, and can be read only once that library is here. */
  async run(): Promise<Survey> {
    let survey = this.survey();
    for (;;) {
      const fresh = survey.libraries.filter(({ name }) => !this.isSettled(name));
      if (fresh.length === 0 && this.waiting.length === 0) break;
      await this.pinAll(fresh, survey.repository);
      survey = this.survey();
    }
    await this.report(survey);
    return survey;
  }

  private isSettled(name: string): boolean {
    if (this.settled.has(nameKey(name)) || this.sync?.wasRemoved(name)) return true;
    return this.draft.has(name) && !this.sync?.due.has(nameKey(name));
  }

  private folderOf(name: string): string | undefined {
    const { draft } = this;
    const pin = draft.pin(name);
    const { root, manifest } = (pin && !isLinked(pin) && draft.fetched.get(nameKey(name))) || {};
    return root
      ? join(root, manifest?.folder ?? '')
      : orElse(() => pin && pinnedRoot(draft.scope, draft.state.pins, pin), undefined);
  }

  private survey(): Survey {
    const { host } = this.draft.context;
    const reading = { ...readingOf(this.draft.scope, host.platform), folderOf: (name: string) => this.folderOf(name) };
    return surveyProject(host, reading, {
      due: this.sync?.due,

      pins: this.pinsAtStart,
    });
  }

  private async pinAll(libraries: Found[], repository: HaxelibRepository): Promise<void> {
    const { draft, options } = this;
    const exact = await Promise.all(
      libraries.map((found) =>
        this.exactly(
          found.reason === heldByHaxelib && this.isTodays(found)
            ? { name: found.name, from: found.from, condition: found.condition }
            : found,
        ),
      ),
    );
    const demands = exact.flatMap((found) => this.take(found, []) ?? []);
    await this.linkAll();
    const ofLinks = options.flat ? [] : this.waiting;
    this.waiting = [];
    const standIn = (demand: Demand) => this.standIn(demand, repository);
    await new Resolver(draft, { ...options, standIn, skipsUnknown: true, explains: true }).resolve([
      ...demands,
      ...ofLinks,
    ]);
    for (const found of this.settled.values()) await this.linkIfDifferent(found);
    await this.linkAll();
  }

  /** A library for which nothing surer names a source gets the one of a clue. */
  private async exactly(found: Found): Promise<Found> {
    const { name, reason, isFixed, path, obstacle } = found;
    const choice = isFixed || path !== undefined ? undefined : choiceFor(this.evidence, name);
    if (!choice || (!choice.isTried && (reason || obstacle))) return this.withoutPattern(found);
    const { version = '' } = choice;
    const chosen = await this.withoutPattern({
      ...choice,
      name,
      from: found.from,
      condition: found.condition,
      isListed: true,
      isPattern: version.endsWith('*'),
    });
    // A release that was only mentioned may never have been published.
    const releases = isSemanticVersion(version) ? await this.releasesOf(name).catch(() => undefined) : undefined;
    const isKnown = !chosen.obstacle && releases?.some((release) => release.version === version) !== false;
    if (!isKnown)
      this.draft.notes.warnings.push(
        `${name} has no release ${version}, so that version (${choice.reason}) is passed over.`,
      );
    return isKnown ? chosen : this.withoutPattern(found);
  }

  /** The release that is installed for all of the user's projects says nothing of an earlier day. */
  private isTodays(found: Partial<Found>): boolean {
    const { era, scope } = this.draft;
    return era !== undefined && isFromRegistry(found) && !isInside(scope.folder, found.installed ?? scope.folder);
  }

  private releasesOf(name: string): Promise<ReleaseNote[]> {
    return this.draft.catalog.releases({ kind: 'haxelib', name, registry: this.options.registry });
  }

  /** `haxelib git` in a script meant the repository as it was then. */
  private demandOf(
    found: Pick<Found, 'name' | 'version' | 'subfolder' | 'reason' | 'isListed'> & { isTried?: boolean },
    chain: string[],
  ): Demand {
    const { name, reason, isListed, isTried, subfolder = isTried ? undefined : '' } = found;
    const source = sourceOfNeed(found);
    const [time = Date.now()] = this.evidence.times;
    const isPast = isListed && source.kind !== 'haxelib' && time < Date.now() - dayMilliseconds;
    return { name: requireSafeName(name), source, subfolder, chain, reason, era: isPast ? { time } : undefined };
  }

  private async withoutPattern(found: Found): Promise<Found> {
    const { name, version = '', isPattern } = found;
    if (!isPattern) return found;
    try {
      const matches = (await this.releasesOf(name)).filter((own) => matchesLimeVersion(version, own.version));
      const then = publishedBy(matches, this.draft.era?.time ?? Number.POSITIVE_INFINITY);
      const match = newestStable((then.length > 0 ? then : matches).map((own) => own.version));
      return match ? { ...found, version: match } : { ...found, obstacle: `No release of it matches ${version}.` };
    } catch (error) {
      if (errorCode(error) !== 'unknown-library') throw error;
      return { ...found, obstacle: toFailure(error).message };
    }
  }

  /** Marks a library to be linked or skips it, or gives the demand that pins it. */
  private take(found: Found, chain: string[]): Demand | undefined {
    const { name, from, obstacle, path } = found;
    this.settled.set(nameKey(name), found);
    try {
      if (obstacle) throw new HaftError('bad-source', obstacle);
      if (path === undefined) return this.demandOf(found, chain);
      this.links.push({ ...found, path });
    } catch (error) {
      this.draft.notes.skipped.push({ name, reason: `${toFailure(error).message} (${from})` });
    }
    return undefined;
  }

  private async linkAll(): Promise<void> {
    const { draft } = this;
    for (const { name, path, from } of this.links.splice(0)) {
      const isQuiet = isShared(draft.context.host, draft.scope.folder, path);
      try {
        this.waiting.push(...(await planLink(draft, { name, path })).dependencies);
        if (!isQuiet) draft.notes.warnings.push(`${name} is linked to ${path}, which other machines will lack.`);
      } catch (error) {
        draft.job.signal.throwIfAborted();
        draft.notes.skipped.push({ name, reason: `${toFailure(error).message} (${from})` });
      }
    }
  }

  /** A dependency is what haxelib has of it, too. */
  private standIn(demand: Demand, repository: HaxelibRepository): Demand | undefined {
    const { name = '', chain, written } = demand;
    const earlier = this.settled.get(nameKey(name));
    if (earlier && (earlier.obstacle || earlier.path !== undefined || this.isSkipped(name))) return undefined;
    if (this.draft.has(name)) return demand;
    const choice = choiceFor(this.evidence, name);
    const isOpen = choice?.isTried
      ? !written || isBareCheckout(written)
      : !repository.find(name) && !wantedLabel(demand);
    if (choice && isOpen && !choice.version?.endsWith('*'))
      return orElse(() => this.demandOf({ ...choice, name, isListed: true }, chain), demand);
    if (!repository.find(name)) return demand;
    const need = { name, version: written, by: '' };
    const found = { name, from: chain.at(-1) ?? '', ...findSource(this.draft.scope.folder, need, repository, true) };
    if ((!found.installed && written) || this.isTodays(found)) return demand;
    const taken = earlier ? undefined : this.take(found, chain);
    if (found.path !== undefined || found.obstacle) return taken;
    return this.demandOf({ ...found, reason: heldByHaxelib }, chain);
  }

  private isSkipped(name: string): boolean {
    return this.draft.notes.skipped.some((skipped) => nameKey(skipped.name) === nameKey(name));
  }

  /** The project was built with haxelib's copy, so that is linked where it is patched, or cannot be downloaded. */
  private async linkIfDifferent(found: Found): Promise<void> {
    const { name, installed, path } = found;
    const { draft } = this;
    const { notes } = draft;
    if (path !== undefined || !installed || !isFolder(installed) || this.compared.has(name)) return;
    this.compared.add(name);
    const index = notes.skipped.findIndex((skipped) => skipped.name === name);
    const pin = draft.pin(name);
    const downloaded =
      index < 0 && pin && !isLinked(pin) && satisfies(pin, demandFor(found, [])) && this.folderOf(name);
    const [edited] = downloaded ? await localChanges(installed, downloaded, name) : [];
    if (edited)
      notes.warnings.push(
        `${edited} in ${installed} differs from the published ${name}, so that copy is kept. Afterwards ${commandLine('haft patch', name)} makes a patch of its edits, which the team can share.`,
      );
    else if (index >= 0)
      notes.warnings.push(`${name} cannot be downloaded: ${notes.skipped.splice(index, 1)[0]?.reason}`);
    else return;
    this.take({ name, from: installed, path: pathForPin(draft.scope.folder, installed) }, []);
  }

  private async report({ skipped, remarks, leftOut }: Survey): Promise<void> {
    const { draft } = this;
    draft.notes.skipped.unshift(...skipped.map(({ name, reason }) => ({ name: maskSecrets(name), reason })));
    draft.notes.warnings.push(...remarks, ...leftOut.flatMap(({ name, remark }) => (draft.has(name) ? [] : remark)));
    const pinned = [...this.settled.values()].filter(({ name }) => draft.has(name));
    const conditional = pinned.flatMap(({ name, condition }) => (condition ? `${name} (${condition})` : []));
    if (conditional.length > 0)
      draft.notes.warnings.push(`Conditional, and pinned for the targets that need them: ${listWords(conditional)}.`);
  }
}
