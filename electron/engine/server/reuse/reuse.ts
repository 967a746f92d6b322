import { basename, dirname, sep } from 'node:path';
import { isFile } from '../../system/paths';
import { Evidence } from './evidence';
import { MacroState, readMacroModule } from './macro-state';
import { ModuleGraph } from './module-graph';
import type { MacroWork, Observations, ProgramRun } from './observer';

/** One compilation that passed on the server. */
export interface Attempt {
  observations: Observations;
  beganAt: number;
  /** The classes whose state was looked at. */
  examined: ReadonlySet<string>;
}

/** Loads these macro modules without running any macro, and gives the state of these classes. */
export type Survey = (modules: string[], classes: string[]) => Promise<Observations>;

interface Folders {
  downloads: string;
  observer: string;
  /** Where the compiler writes its dump of dependencies. */
  dump: string;
}

/** The files of a build that share the state of one macro module. */
interface Group {
  holder: string;
  /** All whose macros can reach it. They are compiled together. */
  users: string[];
  /**
   * Those that reach it through macro code or the project's own. The others reach it only through a download's ordinary
   * classes, which a macro loads wholesale with the types that it names, so they count only if they change the state.
   */
  closeUsers: string[];
  isAlwaysFresh: boolean;
}

/**
 * Decides what the compiler may take from its cache for one build. Left alone, it reuses a module without running the
 * module's macros again. Here a module is reused only if they would give the same.
 */
export class Reuse {
  readonly state = new MacroState();
  /** No module can be reused, so the cache has to go. */
  isSpoilt = false;
  /** Files to invalidate before the next attempt. They stay here until an attempt has passed. */
  private readonly stale = new Set<string>();
  private readonly graph = new ModuleGraph();
  /** By module, as are the next three. */
  private readonly evidence = new Map<string, Evidence>();
  private readonly files = new Map<string, string>();
  /** They define a module that nothing imports, which the compiler drops unless they are compiled. */
  private readonly definers = new Set<string>();
  private members = new Set<string>();
  private memberFiles = new Set<string | undefined>();
  private shape?: string;
  private resources?: string;

  constructor(private readonly folders: Folders) {}

  get hasBuilt(): boolean {
    return this.shape !== undefined;
  }

  /** What the macros of the modules in the last build did. */
  get macroWork(): MacroWork[] {
    return [...this.evidence].flatMap(([name, { work }]) => (this.members.has(name) ? work : []));
  }

  /** The source files of the project and its libraries that the compiler has read. */
  get sources(): string[] {
    const files = new Set([...this.graph.program.keys(), ...this.graph.macros.keys()]);
    return [...files].filter((file) => file.endsWith('.hx') && !this.isStandard(file));
  }

  get readsResources(): boolean {
    return this.macroWork.some((work) => work.readsResources);
  }

  noteChanges(files: readonly string[]): void {
    for (const file of files) this.stale.add(this.graph.realPath(file));
  }

  /** Gives the files to invalidate before an attempt. */
  async prepare(repeat: (run: ProgramRun) => Promise<boolean>): Promise<string[]> {
    for (const [name, evidence] of this.evidence) {
      // Compiling a download's module again takes all that import it, so there it pays to repeat its programs.
      const canRepeat = this.members.has(name) && this.files.get(name)?.startsWith(this.folders.downloads + sep);
      if (await evidence.holds(canRepeat ? repeat : undefined)) continue;
      if (name === '*') this.isSpoilt = true;
      this.refresh([this.files.get(name)]);
    }
    this.refresh([...this.definers].map((name) => this.files.get(name)));
    const groups = this.groups();
    for (const { users, isAlwaysFresh } of groups) if (isAlwaysFresh) this.refresh(users);
    for (let size = -1; groups.length > 0 && size !== this.stale.size; ) {
      size = this.stale.size;
      const affected = this.graph.affectedBy(this.stale);
      for (const { users, closeUsers } of groups)
        if (closeUsers.some((file) => affected.has(file))) this.refresh(users);
    }
    return [...this.stale];
  }

  /** A failure in the generator may leave modules in the cache that nothing has been learned of. */
  noteFailure({ compiled }: Observations): void {
    this.refresh(Object.values(compiled).map((file) => this.graph.realPath(file)));
  }

  /** Learns from an attempt that passed, and tells whether it reused only what it could. If not, try again. */
  async judge(attempt: Attempt, survey: Survey): Promise<boolean> {
    const { observations, examined } = attempt;
    const before = { groups: this.groups(), shape: this.shape ?? observations.shape };
    const begunDifferently = this.state.begunDifferently(observations);
    const compiled = this.learnModules(attempt);
    await this.learnMacros(survey, attempt.beganAt);
    this.stale.clear();
    for (const { holder, users } of before.groups)
      if (users.every((file) => compiled.has(file))) this.state.settle(holder);
    const changed = this.state.learn(observations, examined);

    const mustBeFresh = begunDifferently.flatMap((holder) => this.usersOf(holder));
    for (const { holder, users, closeUsers, isAlwaysFresh } of this.groups()) {
      const earlier = before.groups.find((group) => group.holder === holder)?.closeUsers ?? closeUsers;
      const isUntouched =
        earlier.length === closeUsers.length &&
        closeUsers.every((file) => !compiled.has(file) && earlier.includes(file));
      if (isAlwaysFresh || changed.includes(holder) || !isUntouched) mustBeFresh.push(...users);
    }
    for (const name of observations.reused) {
      const { defined = [], readsResources } = this.evidence.get(name)?.work ?? {};
      if (defined.some((module) => !this.members.has(module))) this.definers.add(name);
      if (this.definers.has(name) || (readsResources && observations.resources !== this.resources))
        mustBeFresh.push(this.files.get(name) ?? '');
    }
    this.refresh(mustBeFresh.filter((file) => !compiled.has(file)));
    if (observations.shape !== before.shape && observations.reused.length > 0) this.isSpoilt = true;
    this.shape = observations.shape;
    this.resources = observations.resources;
    return this.stale.size === 0 && !this.isSpoilt;
  }

  /** Gives the files whose own modules were compiled. */
  private learnModules({ observations, beganAt }: Attempt): Set<string> {
    const { compiled, reused, work } = observations;
    this.members = new Set([...Object.keys(compiled), ...reused, '*']);
    const written = new Set([...work.values()].flatMap((each) => each.written));
    const ownFiles = new Set<string>();
    for (const [name, path] of Object.entries(compiled)) {
      const file = this.graph.realPath(path);
      this.files.set(name, file);
      this.evidence.delete(name);
      if (basename(file).split('.')[0] === name.split('.').at(-1)) ownFiles.add(file);
    }
    for (const [name, done] of work) {
      const earlier = name === '' ? undefined : this.evidence.get(name)?.work;
      this.evidence.set(name, new Evidence(done, earlier, beganAt, written));
      // It is compiled again whenever the module that it was defined for is.
      for (const module of done.defined) this.files.set(module, this.files.get(name) ?? '');
    }
    this.memberFiles = new Set([...this.members].map((name) => this.files.get(name)));
    const callers = new Set([...work.keys()].map((name) => this.files.get(name)));
    const touched = new Set(Object.keys(compiled).map((name) => this.files.get(name) ?? ''));
    // A macro that never calls the compiler goes unobserved, so for the project's own the doubt counts as a call.
    this.graph.update(this.folders.dump, touched, (file, macro) => callers.has(file) || this.isEditable(macro));
    return ownFiles;
  }

  private async learnMacros(survey: Survey, beganAt: number): Promise<void> {
    const { modules } = this.state;
    const unread = [...this.graph.macros.keys()].filter(
      (file) =>
        (!modules.has(file) || this.stale.has(file)) &&
        /\/[A-Z_]\w*(\.\w+)?\.hx$/.test(file.replaceAll(sep, '/')) &&
        !this.isStandard(file),
    );
    for (const file of unread) isFile(file) ? modules.set(file, readMacroModule(file)) : modules.delete(file);
    if (unread.length === 0) return;
    const { states, work } = await survey(
      [...modules.values()].map(({ name }) => name),
      this.state.classes,
    );
    [this.state.loaded] = states.loaded;
    // What a class reads as it is loaded may reach any module.
    const loading = work.get('');
    if (!loading) return;
    // Libraries start stopwatches there.
    loading.volatile = loading.volatile.filter((call) => call !== 'time');
    this.evidence.set('*', new Evidence(loading, this.evidence.get('*')?.work, beganAt, new Set(loading.written)));
  }

  private usersOf(holder: string, leadsOn?: (file: string) => boolean): string[] {
    return this.graph.usersOf(holder, leadsOn).filter((file) => this.memberFiles.has(file));
  }

  private groups(): Group[] {
    const hasInitCallback = this.evidence.get('')?.work.hasCallback ?? false;
    return this.state.holders.map((holder) => {
      const users = this.usersOf(holder);
      const closeUsers = this.usersOf(holder, (file) => this.isEditable(file) || !this.graph.program.has(file));
      // A callback reads what the users left. And any edit can change the order in which they take their turns.
      const isAlwaysFresh =
        (hasInitCallback && this.state.isUsedAtStart(holder)) ||
        (closeUsers.length > 1 && users.every((file) => this.isEditable(file)));
      return { holder, users, closeUsers, isAlwaysFresh };
    });
  }

  private refresh(files: readonly (string | undefined)[]): void {
    for (const file of files) if (file) this.stale.add(file);
  }

  /** Part of the project or of a linked library. */
  private isEditable(file: string): boolean {
    return !this.isStandard(file) && !file.startsWith(this.folders.downloads + sep);
  }

  /** Part of the standard library, or of Haft. */
  private isStandard(file: string): boolean {
    const standard = dirname(this.files.get('StdTypes') ?? '');
    return [standard, this.folders.observer].some((folder) => file.startsWith(folder + sep));
  }
}
