import { basename } from 'node:path';
import { sourceOrEmpty } from '../../project/haxe-sources';
import type { Observations, State } from './observer';

/** A module that macros are made of. */
export interface MacroModule {
  name: string;
  /** Every name under which `Type.resolveClass` might find a class of it. */
  classes: string[];
}

export function readMacroModule(file: string): MacroModule {
  const text = sourceOrEmpty(file);
  const [, pack] = /^\s*package\s+([\w.]+)\s*;/m.exec(text) ?? [];
  const [own = ''] = basename(file).split('.');
  const prefix = pack ? `${pack}.` : '';
  const hidden = `${prefix}_${own}.`;
  const declared = [...text.matchAll(/\b(class|abstract)\s+([A-Z_]\w*)|@:native\(["']([\w.]+)/g)].flatMap(
    ([, kind, name, native]) =>
      native ?? (kind === 'class' ? [prefix + name, hidden + name] : `${hidden}${name}_Impl_`),
  );
  return { name: prefix + own, classes: [...new Set([...declared, `${hidden}${own}_Fields_`])] };
}

/** Which macro modules keep something in static variables from one call to the next. Modules go by their files. */
export class MacroState {
  readonly modules = new Map<string, MacroModule>();
  /** Each class as it is before any macro has run. Absent if the compiler could not say. */
  loaded?: State = {};
  /** Each class that initialization macros load, as they left it. */
  private begun: State = {};
  private readonly changing = new Set<string>();
  /** They hold data, and took part in a build that did not look at it. */
  private readonly unexamined = new Set<string>();

  get classes(): string[] {
    return [...this.modules.values()].flatMap(({ classes }) => classes);
  }

  get holders(): string[] {
    return [...new Set([...this.changing, ...this.unexamined])];
  }

  /** Learns from a build that looked at the classes in `examined`, and gives the modules whose state it changed. */
  learn({ states }: Observations, examined: ReadonlySet<string>): string[] {
    [this.begun = {}] = states.begin;
    const isUnexamined = (name: string) => !this.loaded || (this.loaded[name] && !examined.has(name));
    const hasChanged = (name: string) =>
      states.end.some((end) => name in end && end[name] !== (this.atStart(this.begun, name) ?? end[name]));
    for (const file of this.filesWith(isUnexamined)) this.unexamined.add(file);
    const changed = this.filesWith(hasChanged);
    for (const file of changed) this.changing.add(file);
    return changed;
  }

  /** All that use this module have just been compiled, so `learn` can tell for sure. */
  settle(file: string): void {
    this.unexamined.delete(file);
  }

  /** Whether initialization macros, and so their callbacks, may be using this module. */
  isUsedAtStart(file: string): boolean {
    return this.modules.get(file)?.classes.some((name) => name in this.begun) ?? false;
  }

  /** The modules that initialization macros have left otherwise than in the last build. */
  begunDifferently({
    states: {
      begin: [now = {}],
    },
  }: Observations): string[] {
    return this.filesWith((name) => this.atStart(now, name) !== this.atStart(this.begun, name));
  }

  private atStart(begun: State, name: string): string | undefined {
    return begun[name] ?? this.loaded?.[name];
  }

  private filesWith(holds: (name: string) => unknown): string[] {
    return [...this.modules].flatMap(([file, { classes }]) => (classes.some(holds) ? file : []));
  }
}
