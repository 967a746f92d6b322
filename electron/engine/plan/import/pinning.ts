import { join } from 'node:path';
import { errorCode, HaftError, orElse, toFailure } from '../../../../shared/errors';
import { listWords } from '../../../../shared/format';
import { isLinked, nameKey } from '../../../../shared/pins/pin';
import { maskSecrets } from '../../../../shared/secrets';
import { newestStable } from '../../../../shared/versions';
import type { HaxelibRepository } from '../../formats/haxelib-repository';
import { matchesLimeVersion } from '../../formats/lime';
import { isShared } from '../../graph/pins/link-path';
import { pinnedRoot } from '../../graph/pins/pin-status';
import { requireSafeName } from '../../graph/pins/pin-text';
import { readingOf } from '../../graph/pins/reading';
import { isFolder } from '../../system/paths';
import { type Demand, demandFor, sourceOfNeed } from '../demands';
import { satisfies } from '../demands/exactness';
import type { Draft } from '../draft';
import { planLink } from '../link';
import { type ResolveOptions, Resolver } from '../resolver';
import { type Survey, surveyProject } from '../survey';
import { type Found, findSource, pathForPin } from '../survey/found';
import { firstLocalChange } from './local-changes';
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

  constructor(
    private readonly draft: Draft,
    private readonly options: ResolveOptions,
    private readonly sync?: Sync,
  ) {}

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
    return surveyProject(host, reading, { due: this.sync?.due });
  }

  private async pinAll(libraries: Found[], repository: HaxelibRepository): Promise<void> {
    const { draft, options } = this;
    const exact = await Promise.all(libraries.map((found) => this.withoutPattern(found)));
    const demands = exact.flatMap((found) => this.take(found, []) ?? []);
    await this.linkAll();
    const ofLinks = options.flat ? [] : this.waiting;
    this.waiting = [];
    const standIn = (demand: Demand) => this.standIn(demand, repository);
    await new Resolver(draft, { ...options, standIn, skipsUnknown: true }).resolve([...demands, ...ofLinks]);
    for (const found of this.settled.values()) await this.linkIfDifferent(found);
    await this.linkAll();
  }

  private async withoutPattern(found: Found): Promise<Found> {
    const { name, version = '', isPattern } = found;
    if (!isPattern) return found;
    try {
      const versions = await this.draft.catalog.releases({ kind: 'haxelib', name, registry: this.options.registry });
      const match = newestStable(versions.map((own) => own.version).filter((own) => matchesLimeVersion(version, own)));
      return match ? { ...found, version: match } : { ...found, obstacle: `No release of it matches ${version}.` };
    } catch (error) {
      if (errorCode(error) !== 'unknown-library') throw error;
      return { ...found, obstacle: toFailure(error).message };
    }
  }

  /** Marks a library to be linked or skips it, or gives the demand that pins it. */
  private take(found: Found, chain: string[]): Demand | undefined {
    const { name, from, obstacle, path, subfolder = '' } = found;
    this.settled.set(nameKey(name), found);
    try {
      if (obstacle) throw new HaftError('bad-source', obstacle);
      if (path === undefined) return { name: requireSafeName(name), source: sourceOfNeed(found), subfolder, chain };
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
        this.waiting.push(...(await planLink(draft, { name, path, isQuiet })).dependencies);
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
    if (this.draft.has(name) || !repository.find(name)) return demand;
    const need = { name, version: written, by: '' };
    const found = { name, from: chain.at(-1) ?? '', ...findSource(this.draft.scope.folder, need, repository, true) };
    if (!found.installed && written) return demand;
    const taken = earlier ? undefined : this.take(found, chain);
    if (found.path !== undefined || found.obstacle) return taken;
    return { name, source: sourceOfNeed(found), subfolder: found.subfolder ?? '', chain };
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
    const edited = downloaded && (await firstLocalChange(installed, downloaded, name));
    if (edited)
      notes.warnings.push(`${edited} in ${installed} differs from the published ${name}, so that copy is kept.`);
    else if (index >= 0)
      notes.warnings.push(`${name} cannot be downloaded: ${notes.skipped.splice(index, 1)[0]?.reason}`);
    else return;
    this.take({ name, from: installed, path: pathForPin(draft.scope.folder, installed) }, []);
  }

  private async report({ skipped, remarks }: Survey): Promise<void> {
    const { draft } = this;
    draft.notes.skipped.unshift(...skipped.map(({ name, reason }) => ({ name: maskSecrets(name), reason })));
    draft.notes.warnings.push(...remarks);
    const pinned = [...this.settled.values()].filter(({ name }) => draft.has(name));
    const conditional = pinned.flatMap(({ name, condition }) => (condition ? `${name} (${condition})` : []));
    if (conditional.length > 0)
      draft.notes.warnings.push(`Conditional, and pinned for the targets that need them: ${listWords(conditional)}.`);
  }
}
