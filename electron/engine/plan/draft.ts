import { join, relative } from 'node:path';
import type { Plan } from '../../../shared/contract/libraries';
import { HaftError, orElse } from '../../../shared/errors';
import { byCodeUnit, listWords } from '../../../shared/format';
import type { Graph } from '../../../shared/graph/model';
import type { LockEntry } from '../../../shared/lock';
import { didYouMean } from '../../../shared/nearest';
import type { PinChange } from '../../../shared/pins/changes';
import type { Pin } from '../../../shared/pins/pin';
import { isLinked, nameKey, parsePin, pinFileName } from '../../../shared/pins/pin';
import type { LockableArtifact } from '../cache/artifact';
import { formatOf } from '../formats';
import type { Manifest } from '../formats/manifest';
import { graphOf } from '../graph/build';
import { compareStates } from '../graph/diff';
import type { Hold } from '../graph/holds';
import { holdsIn } from '../graph/holds';
import type { OwnModule } from '../graph/own-modules';
import { ownModulesOf } from '../graph/own-modules';
import { pinStatus } from '../graph/pins/pin-status';
import { requireSafeName } from '../graph/pins/pin-text';
import { readingOf } from '../graph/pins/reading';
import type { DueScripts } from '../install/scripts/due';
import { dueScripts, shownHooks } from '../install/scripts/due';
import type { ResolveMode } from '../project/haxerc';
import { haxercName, haxercWithVersion } from '../project/haxerc';
import type { Scope } from '../project/scope';
import { ProjectState, pinNameOf } from '../project/state';
import type { Context } from '../storage/context';
import type { Job } from '../system/job';
import { fileToChange, isInside, withForwardSlashes } from '../system/paths';
import { fromRoot } from '../system/shown-path';
import { editableText } from '../system/text';
import type { FileEdit } from '../system/transaction';
import { contentsOf } from '../system/transaction';
import { catalogFor } from './catalog';
import type { Era } from './past';

/** A plan with all that is needed to apply it. */
export interface PreparedPlan {
  /** What is shown of it. */
  plan: Plan;
  scope: Scope;
  from: ProjectState;
  to: ProjectState;
  edits: FileEdit[];
  scripts: DueScripts[];
  /** The copies in the cache whose edits it keeps as patches, and which are then downloaded again. */
  restores: LockableArtifact[];
}

const encoded = (bytes: Buffer | null | undefined) => bytes?.toString('base64') ?? null;

/** A plan in the making: the state that it starts from, and the one that it has come to. It writes nothing. */
export class Draft {
  state: ProjectState;
  readonly notes: Pick<
    Plan,
    'clashes' | 'warnings' | 'skipped' | 'orphans' | 'namedIn' | 'remark' | 'doubt' | 'patchClashes'
  > = {
    clashes: [],
    warnings: [],
    skipped: [],
    orphans: [],
    namedIn: [],
  };
  /** Set when it goes back in time. */
  era?: Era;
  marksClashes?: boolean;
  readonly restores: LockableArtifact[] = [];
  private holds?: (name: string) => Hold[];
  private modules?: OwnModule[];
  private readonly folderNotes = new Map<string, string>();
  private haxeReason?: string;
  /** What the lock said when the pins were as this plan makes them again. */
  pastLock: readonly LockEntry[] = [];
  /** The libraries that were fetched for it, by the key of their names. */
  readonly fetched = new Map<string, { root: string; manifest?: Manifest }>();
  private readonly personalEdits = new Map<string, FileEdit>();
  private readonly fileNotes = new Map<string, string | undefined>();
  private readonly details = new Map<string, Partial<PinChange>>();

  constructor(
    readonly context: Context,
    readonly scope: Scope,
    readonly job: Job,
    readonly from = new ProjectState(scope.folder),
    readonly catalog = catalogFor(context, scope, job.signal),
  ) {
    this.state = from;
    // Read now, so that a change while this is being planned is seen to be one.
    from.pinning();
  }

  /** The graph as it is before this plan. */
  graph(): Graph {
    return graphOf(this.from, readingOf(this.scope, this.context.host.platform));
  }

  holdsOf(name: string): Hold[] {
    this.holds ??= holdsIn(this.from, this.graph());
    return this.holds(name);
  }

  ownModules(): OwnModule[] {
    this.modules ??= ownModulesOf(this.from, readingOf(this.scope, this.context.host.platform));
    return this.modules;
  }

  /** Whether there is a pin of this name, even a broken one. */
  has(name: string): boolean {
    return this.state.pins.spellingOf(name) !== undefined;
  }

  pin(name: string): Pin | undefined {
    return orElse(() => this.state.pins.get(name), undefined);
  }

  /** Whether this plan gives a library another pin than it has. */
  changes(name: string): boolean {
    return this.changedPaths().some((path) => nameKey(path) === nameKey(pinFileName(name)));
  }

  /** The project's own files that this plan changes so far, from its root. */
  changedPaths(): string[] {
    return [...this.state.edits].flatMap(([path, bytes]) =>
      encoded(bytes) === encoded(this.from.bytes(path)) ? [] : path,
    );
  }

  /** The stored spelling of a pinned library. */
  require(name: string): string {
    const { pins } = this.from;
    const spelling = pins.spellingOf(name);
    if (spelling) return spelling;
    const hint = didYouMean(name, pins.names()) ?? 'Run `haft list` to see the pins.';
    throw new HaftError('not-pinned', `${pins.folder} has no pin named ${name}.`, hint);
  }

  /** An existing pin keeps its file's spelling and line ends. */
  setPin(name: string, text: string): Pin {
    const spelling = this.state.pins.spellingOf(name) ?? this.from.pins.spellingOf(name) ?? requireSafeName(name);
    const hasCrlf = /^[^\n]*\r\n/.test(this.from.text(pinFileName(spelling)) ?? '');
    const pin = parsePin(spelling, hasCrlf ? text.replace(/\r?\n/g, '\r\n') : text, this.from.pins.fileOf(spelling));
    this.setFile(pinFileName(spelling), Buffer.from(pin.text));
    return pin;
  }

  removePin(name: string): void {
    this.setFile(pinFileName(this.require(name)), null);
  }

  setHaxe(version: string, resolveLibs?: ResolveMode, reason?: string): void {
    this.haxeReason = reason;
    const file = join(this.scope.folder, haxercName);
    this.setFile(haxercName, haxercWithVersion(file, this.state.bytes(haxercName), version, resolveLibs));
  }

  /** Adds libraries to a project file, or takes them out. It fails at once if the file cannot be changed. */
  libraryEditor(named: string): (verb: 'gets' | 'loses', names: readonly string[]) => void {
    const file = fileToChange(this.scope.folder, named);
    const bytes = this.state.bytes(fromRoot(this.scope.folder, file));
    const { withLibraries, withoutLibraries } = formatOf(file) ?? {};
    if (!bytes || !withLibraries || !withoutLibraries)
      throw new HaftError(
        'no-build-file',
        `${file} is not an hxml file that exists.`,
        'Name the file that you build with.',
      );
    const { text, encode } = editableText(bytes);
    return (verb, names) => {
      const edited = (verb === 'gets' ? withLibraries : withoutLibraries)(text, file, names);
      this.setFile(file, encode(edited), `${verb} ${listWords(names.map((name) => `\`-lib ${name}\``))}`);
    };
  }

  describe(name: string, details: Partial<PinChange>): void {
    this.details.set(nameKey(name), { ...this.details.get(nameKey(name)), ...details });
  }

  /** Shows the files below a folder as one change. */
  describeFolder(folder: string, note: string): void {
    this.folderNotes.set(`${folder}/`, note);
  }

  reasons(): string[] {
    return [this.haxeReason, ...[...this.details.values()].map(({ reason }) => reason)].flatMap(
      (reason) => reason ?? [],
    );
  }

  setFile(named: string, contents: Buffer | null, note?: string): void {
    const file = fileToChange(this.scope.folder, named);
    this.state = this.state.with(fromRoot(this.scope.folder, file), contents);
    this.fileNotes.set(file, note);
  }

  /** Changes one of Haft's own records, or a setting of the user's, along with the pins. Only one with a note is shown. */
  setPersonalFile(file: string, contents: Buffer | null, note?: string): void {
    this.personalEdits.set(file, { file, before: contentsOf(file), after: encoded(contents), isPersonal: true });
    this.fileNotes.set(file, note);
  }

  finish(title: string): PreparedPlan {
    const { context, scope, from, state } = this;
    const own = this.changedPaths().map(
      (path): FileEdit => ({
        file: join(scope.folder, path),
        before: encoded(from.bytes(path)),
        after: encoded(state.bytes(path)),
      }),
    );
    const edits = [...own, ...this.personalEdits.values()].filter(({ before, after }) => before !== after);
    edits.sort((a, b) => byCodeUnit(a.file, b.file));
    const diff = compareStates(from, state);
    const changes = diff.changes.map((change) => ({ ...change, ...this.details.get(nameKey(change.name)) }));
    const folders = [...this.folderNotes]
      .map(([path, note]) => ({ path, note }))
      .filter(({ path }) => own.some(({ file }) => isInside(join(scope.folder, path), file)));
    const files = edits.flatMap(({ file, isPersonal }) => {
      const path = withForwardSlashes(relative(scope.folder, file));
      const [name, note] = [pinNameOf(path), this.fileNotes.get(file)];
      const isShown = path === haxercName || changes.some((change) => nameKey(change.name) === nameKey(name ?? ''));
      const isFolded = folders.some(({ path: folder }) => path.startsWith(folder));
      return isShown || isFolded || (isPersonal && !note)
        ? []
        : { path, note: note ?? (name ? 'rewritten, with the same meaning' : 'changed') };
    });
    const scripts = [...this.fetched].flatMap(([key, { manifest }]) => {
      const pin = this.pin(key);
      const status =
        pin && !isLinked(pin) && pinStatus(scope, { name: pin.name, file: state.pins.fileOf(pin.name), pin });
      return status ? dueScripts(context, scope, status, manifest) : [];
    });
    return {
      plan: {
        title,
        ...diff,
        haxe: diff.haxe && this.haxeReason ? { ...diff.haxe, reason: this.haxeReason } : diff.haxe,
        changes,
        files: [...folders, ...files],
        hooks: shownHooks(scripts),
        ...this.notes,
      },
      scope,
      from,
      to: state,
      edits,
      scripts,
      restores: this.restores,
    };
  }
}
