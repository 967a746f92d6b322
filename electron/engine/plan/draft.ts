import { join, relative } from 'node:path';
import type { Plan } from '../../../shared/contract/libraries';
import type { Hook } from '../../../shared/contract/tasks';
import { HaftError } from '../../../shared/errors';
import type { Graph } from '../../../shared/graph/model';
import type { LockEntry } from '../../../shared/lock';
import { didYouMean } from '../../../shared/nearest';
import { comparePin, type PinChange } from '../../../shared/pins/changes';
import { nameKey, type Pin, parsePin } from '../../../shared/pins/pin';
import { maskSecrets } from '../../../shared/secrets';
import { pinNameOf, workingSnapshot } from '../formats/snapshot';
import { graphOf } from '../graph/build';
import { compareHaxerc } from '../graph/diff';
import { requireSafeName } from '../graph/pins/pin-text';
import { readingOf } from '../graph/pins/reading';
import { haxercName } from '../project/haxerc';
import { PinFolder } from '../project/pins';
import type { Scope } from '../project/scope';
import { fileToChange, withForwardSlashes } from '../system/paths';
import { contentsOf, type FileEdit, textOf } from '../system/transaction';

/** A plan with all that is needed to apply it. */
export interface PreparedPlan {
  plan: Plan;
  scope: Scope;
  edits: FileEdit[];
  /** What the lock said when the pins were as this plan makes them again. */
  pastLock?: readonly LockEntry[];
  /** Unmasked. `root` is the library that a post-download script works on. */
  hooks: (Hook & { root?: string })[];
}

/** A plan in the making: the project as it would be. It writes nothing. */
export class Draft {
  readonly pins: PinFolder;
  readonly notes: Pick<Plan, 'clashes' | 'warnings' | 'skipped' | 'orphans' | 'namedIn' | 'remark'> = {
    clashes: [],
    warnings: [],
    skipped: [],
    orphans: [],
    namedIn: [],
  };
  hooks: PreparedPlan['hooks'] = [];
  pastLock?: readonly LockEntry[];
  private readonly edits = new Map<string, FileEdit & { note?: string }>();
  private readonly planned = new Map<string, Pin | undefined>();
  private readonly details = new Map<string, Partial<PinChange>>();

  constructor(
    readonly scope: Scope,
    private readonly platform: NodeJS.Platform,
  ) {
    this.pins = new PinFolder(scope.folder);
  }

  /** The graph as it is before this plan. */
  graph(): Graph {
    return graphOf(workingSnapshot(this.scope.folder), readingOf(this.scope, this.platform));
  }

  /** Whether there is a pin of this name, even a broken one. */
  has(name: string): boolean {
    return this.planned.has(nameKey(name))
      ? this.planned.get(nameKey(name)) !== undefined
      : this.pins.spellingOf(name) !== undefined;
  }

  pin(name: string): Pin | undefined {
    try {
      return this.planned.has(nameKey(name)) ? this.planned.get(nameKey(name)) : this.pins.get(name);
    } catch {
      return undefined;
    }
  }

  /** Whether this plan gives a library another pin than it has. */
  changes(name: string): boolean {
    const edit = this.edits.get(this.pins.fileOf(this.pin(name)?.name ?? name));
    return edit !== undefined && edit.before !== edit.after;
  }

  /** The pins that this plan has set, by the key of their names. */
  writtenPins(): Map<string, Pin> {
    return new Map([...this.planned].flatMap(([key, pin]) => (pin ? [[key, pin] as const] : [])));
  }

  /** The stored spelling of a pinned library. */
  require(name: string): string {
    const spelling = this.pins.spellingOf(name);
    if (spelling) return spelling;
    throw new HaftError(
      'not-pinned',
      `${this.pins.folder} has no pin named ${name}.`,
      didYouMean(name, this.pins.names()) ?? 'Run `haft list` to see the pins.',
    );
  }

  /** An existing pin keeps its file's spelling and line ends. */
  setPin(name: string, text: string): Pin {
    const spelling = this.pins.spellingOf(name) ?? requireSafeName(name);
    const file = this.pins.fileOf(spelling);
    const hasCrlf = /^[^\n]*\r\n/.test(textOf(contentsOf(file)) ?? '');
    const pin = parsePin(spelling, hasCrlf ? text.replace(/\r?\n/g, '\r\n') : text, file);
    this.planned.set(nameKey(name), pin);
    this.setFile(file, Buffer.from(pin.text));
    return pin;
  }

  removePin(name: string): void {
    this.planned.set(nameKey(name), undefined);
    this.setFile(this.pins.fileOf(this.require(name)), null);
  }

  describe(name: string, details: Partial<PinChange>): void {
    this.details.set(nameKey(name), { ...this.details.get(nameKey(name)), ...details });
  }

  setFile(path: string, contents: Buffer | null, note?: string): void {
    const file = fileToChange(this.scope.folder, path);
    this.edits.set(file, { file, before: contentsOf(file), after: contents?.toString('base64') ?? null, note });
  }

  /** Changes one of Haft's own records, or a setting of the user's, along with the pins. Only one with a note is shown. */
  setPersonalFile(file: string, contents: Buffer | null, note?: string): void {
    const after = contents?.toString('base64') ?? null;
    this.edits.set(file, { file, before: contentsOf(file), after, note, isPersonal: true });
  }

  /** The project's own files that this plan changes so far. */
  changedFiles(): string[] {
    const edits = [...this.edits.values()];
    return edits.filter(({ before, after, isPersonal }) => before !== after && !isPersonal).map(({ file }) => file);
  }

  finish(title: string): PreparedPlan {
    const { scope, hooks } = this;
    const edits = [...this.edits.values()]
      .filter(({ before, after }) => before !== after)
      .sort((a, b) => (a.file < b.file ? -1 : 1));
    const shownHooks = hooks.map(({ library, command, folder }) => ({
      library,
      folder,
      command: maskSecrets(command),
    }));
    const plan: Plan = { title, haxe: null, settings: [], changes: [], files: [], hooks: shownHooks, ...this.notes };
    for (const { file, before, after, note, isPersonal } of edits) {
      if (isPersonal && !note) continue;
      const path = withForwardSlashes(relative(scope.folder, file));
      const name = pinNameOf(path);
      const change = name ? comparePin(name, textOf(before), textOf(after)) : undefined;
      if (change) plan.changes.push({ ...change, ...this.details.get(nameKey(change.name)) });
      else if (file === join(scope.folder, haxercName))
        Object.assign(plan, compareHaxerc(textOf(before), textOf(after)));
      else plan.files.push({ path, note: note ?? (name ? 'rewritten, with the same meaning' : 'changed') });
    }
    return { plan, scope, hooks, pastLock: this.pastLock, edits: edits.map(({ note: _, ...edit }) => edit) };
  }
}
