import { isLinked, isRelease, nameKey, type Pin } from '../../../../shared/pins/pin';
import { withDependencies } from '../../graph/pins/reading';
import { toolUsers } from '../../graph/tools/users';
import { labelOf } from '../demands/exactness';
import type { Draft } from '../draft';
import { demandsOfLibraries } from '../standing-demands';
import { type Drift, driftOf, meets } from '../survey/drift';
import { type ImportRecord, stampOfPin } from '../survey/record';
import { type Requirement, requirementLabel } from '../survey/requirements';

/** For pins that came from an import with no record: those that give exactly what is asked for count as its own. */
export function presumedRecord(draft: Draft, requirements: readonly Requirement[]): ImportRecord {
  const pins = requirements.flatMap((requirement) => {
    const pin = draft.pin(requirement.name);
    return pin && requirement.version && meets(pin, requirement)
      ? [[nameKey(requirement.name), stampOfPin(pin)] as const]
      : [];
  });
  return { files: [], requirements: [], pins: Object.fromEntries(pins) };
}

/** Sorts what has drifted into what follows the project's files and what is the user's own. All sets hold keys. */
export class Sync {
  readonly drift: Drift[];
  /** The libraries to pin anew. */
  readonly due = new Set<string>();
  /** The pins that are as an import left them. */
  private readonly untouched: Set<string>;
  private readonly contested: { requirement: Requirement; pinned: string }[] = [];

  constructor(
    private readonly draft: Draft,
    private readonly record: ImportRecord,
    private readonly requirements: readonly Requirement[],
    replace: readonly string[] = [],
  ) {
    const isUntouched = (key: string) => {
      const pin = draft.pin(key);
      return pin && stampOfPin(pin) === record.pins[key];
    };
    this.untouched = new Set(Object.keys(record.pins).filter(isUntouched));
    this.drift = driftOf(record, requirements, draft.from.pins);
    const drifted = new Set(this.drift.map(({ name }) => nameKey(name)));
    for (const requirement of requirements) {
      const key = nameKey(requirement.name);
      const pin = draft.pin(key);
      const isReplaced = replace.some((choice) => ['*', key].includes(nameKey(choice.replace(/#.*/s, ''))));
      if (!drifted.has(key) && !(isReplaced && pin && !meets(pin, requirement))) continue;
      const isUsers = draft.has(key) && !this.untouched.has(key);
      if (isUsers) this.contested.push({ requirement, pinned: labelOf(pin) });
      if (!isUsers || isReplaced) this.due.add(key);
    }
  }

  /** A pin that the user has removed is not brought back. */
  wasRemoved(name: string): boolean {
    return Object.hasOwn(this.record.pins, nameKey(name)) && !this.draft.has(name) && !this.due.has(nameKey(name));
  }

  /** The pins that only other libraries decided, which move when those do. */
  indirect(): string[] {
    const exact = new Set(
      this.requirements.flatMap(({ name, version, folder }) => ((version ?? folder) ? nameKey(name) : [])),
    );
    const forks = demandsOfLibraries(this.draft).flatMap(({ name = '', source }) =>
      source.kind === 'haxelib' ? [] : nameKey(name),
    );
    // A fork or a folder that no library asked for is the project's own choice.
    const isMovable = (key: string) => {
      const pin = this.draft.from.pins.get(key);
      return pin && (isRelease(pin) || (!isLinked(pin) && forks.includes(key)));
    };
    return [...this.untouched].filter((key) => !exact.has(key) && isMovable(key));
  }

  /** After the libraries are pinned anew. `needed` is all that the project's files name now. */
  finish(needed: readonly string[]): void {
    const { notes } = this.draft;
    const indirect = this.indirect();
    notes.clashes = notes.clashes.filter(
      ({ name, pinned, result }) => pinned === result || !indirect.includes(nameKey(name)),
    );
    for (const { requirement, pinned } of this.contested) {
      const version = requirementLabel(requirement);
      const wants = [
        { by: requirement.from, version },
        { by: 'your own pin', version: pinned },
      ];
      notes.clashes.push({
        name: requirement.name,
        pinned,
        result: labelOf(this.draft.pin(requirement.name)),
        wants,
        options: [version],
      });
    }
    this.removeOrphans(needed);
  }

  private removeOrphans(needed: readonly string[]): void {
    const { draft } = this;
    const reach = (names: readonly string[], pinOf: (key: string) => Pin | undefined) =>
      withDependencies({ get: (name) => pinOf(nameKey(name)) }, names).map(nameKey);
    const old = new Map(draft.from.pins.all().map(({ name, pin }) => [nameKey(name), pin]));
    const moved = this.drift.map(({ name }) => name);
    const doubtful = reach(moved, (key) => old.get(key)).filter((key) => this.untouched.has(key));
    const tools = doubtful.length > 0 ? toolUsers(draft.from).keys() : [];
    const standing = [...needed, ...tools, ...[...old.keys()].filter((key) => !doubtful.includes(key))];
    const kept = new Set(reach(standing, (key) => draft.pin(key)));
    for (const key of doubtful) if (!kept.has(key)) draft.removePin(key);
  }
}
