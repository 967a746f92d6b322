import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { namesIn, realPath } from '../../system/paths';

/** Each file, with the files that it depends on. */
type Edges = Map<string, string[]>;

function reversed(edges: Edges): Edges {
  const dependents: Edges = new Map();
  for (const [file, dependencies] of edges)
    for (const dependency of dependencies) dependents.get(dependency)?.push(file) ?? dependents.set(dependency, [file]);
  return dependents;
}

/** These files, and all that depend on one of them, however indirectly. */
function withDependents(dependents: Edges, files: Iterable<string>, leadsOn = (_: string) => true): Set<string> {
  const found = new Set(files);
  const starts = new Set(found);
  for (const file of found)
    if (starts.has(file) || leadsOn(file)) for (const dependent of dependents.get(file) ?? []) found.add(dependent);
  return found;
}

/** Has the compiler write down what depends on what. Asking its server for each module would take far longer. */
export const dumpArguments = (folder: string): string[] => ['-D', 'dump-dependencies', '-D', `dump-path=${folder}`];

/** What the compiler has cached for one build, by file: the program's modules, and those that its macros are made of. */
export class ModuleGraph {
  readonly program: Edges = new Map();
  readonly macros: Edges = new Map();
  private readonly realPaths = new Map<string, string>();
  /** For each file of the program, the macro modules that it may have called. */
  private readonly calls: Edges = new Map();
  /** Those three the other way round. Many questions are asked between two updates. */
  private dependents?: Record<'program' | 'macros' | 'calls', Edges>;

  realPath(path: string): string {
    const real = this.realPaths.get(path) ?? realPath(path);
    this.realPaths.set(path, real);
    return real;
  }

  /**
   * Reads the dump in `folder` for the files that were just compiled. `mayCall` settles what the dump leaves open:
   * whether a file depends on a module as a macro, where the program has a module of that file too.
   */
  update(folder: string, compiled: ReadonlySet<string>, mayCall: (file: string, macro: string) => boolean): void {
    this.dependents = undefined;
    const target = namesIn(folder).find((name) => name !== 'macro') ?? '';
    for (const [file, dependencies] of this.read(join(folder, 'macro'))) this.macros.set(file, dependencies);
    const program = this.read(join(folder, target), (file) => compiled.has(file) || !this.program.has(file));
    for (const [file, dependencies] of program) this.program.set(file, dependencies);
    for (const [file, dependencies] of program) {
      const isCalled = (each: string, index: number) =>
        this.macros.has(each) && (!this.program.has(each) || dependencies.indexOf(each) < index || mayCall(file, each));
      this.calls.set(file, dependencies.filter(isCalled));
    }
  }

  /** The files of the program whose macros can reach this macro module, through modules that `leadsOn` accepts. */
  usersOf(macro: string, leadsOn?: (file: string) => boolean): string[] {
    return this.callersOf(withDependents(this.reverse().macros, [macro], leadsOn));
  }

  /** The files of the program that the compiler compiles again once these are invalid. */
  affectedBy(files: ReadonlySet<string>): Set<string> {
    const { program, macros } = this.reverse();
    return withDependents(program, [...files, ...this.callersOf(withDependents(macros, files))]);
  }

  private callersOf(macros: ReadonlySet<string>): string[] {
    const { calls } = this.reverse();
    return [...new Set([...macros].flatMap((macro) => calls.get(macro) ?? []))];
  }

  private reverse() {
    this.dependents ??= { program: reversed(this.program), macros: reversed(this.macros), calls: reversed(this.calls) };
    return this.dependents;
  }

  /** A module that a macro has defined is listed under the file that it was defined for. */
  private read(folder: string, isWanted = (_: string) => true): Edges {
    const edges: Edges = new Map();
    for (const entry of readFileSync(join(folder, 'dependencies.dump'), 'utf8').split(/\r?\n(?!\t)/)) {
      const file = entry && this.realPath(entry.replace(/:(\r?\n.*)?$/s, ''));
      if (!file || !isWanted(file)) continue;
      const dependencies = entry
        .split(/\r?\n\t/)
        .slice(1)
        .map((path) => this.realPath(path));
      const earlier = edges.get(file) ?? [];
      edges.set(file, [...earlier.filter((each) => !dependencies.includes(each)), ...dependencies]);
    }
    return edges;
  }
}
