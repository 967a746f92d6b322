import { basename, relative, sep } from 'node:path';
import type { ClassPath, CodeSymbol } from '../../../shared/contract/code';
import { byCodeUnit } from '../../../shared/format';
import { haxeSources, sourceOrEmpty } from '../project/haxe-sources';
import { stampOf, walk } from '../system/walk';
import { declarationsIn } from './declarations';

interface Module {
  stamp: string;
  /** Where its package says that it lies below a class path. */
  route: string;
  symbols: CodeSymbol[];
}

const platformPackages = new Set('cpp cs eval flash hl java js jvm lua neko php python'.split(' '));
const fieldKinds = new Set(['function', 'variable', 'constructor']);
const filesBetweenPauses = 40;
const mostResults = 100;

function readModule(file: string, stamp: string): Module {
  const { pack, declarations } = declarationsIn(sourceOrEmpty(file));
  const module = basename(file).split('.')[0] ?? '';
  const symbols = declarations.map(({ name, kind, line, owner, isPrivate }): CodeSymbol => {
    if (fieldKinds.has(kind)) return { name, kind, file, line, container: owner ?? module };
    const importPath = [pack, module, name !== module && name].filter(Boolean).join('.');
    return { name, kind, file, line, container: pack, ...(!isPrivate && { importPath }) };
  });
  return { stamp, symbols, route: [...pack.split('.').filter(Boolean), basename(file)].join(sep) };
}

/** The declarations on some class paths. It reads the sources itself, so it runs nothing and works on broken code. */
export class SymbolIndex {
  private readonly modules = new Map<string, Module>();

  /** With `platform`, the other platforms' part of the standard library is left out. */
  async symbolsOn(classPaths: readonly ClassPath[], platform?: string): Promise<CodeSymbol[]> {
    const found = new Map<string, Module>();
    const isForeign = (name: string) =>
      platform && platformPackages.has(name) && name !== platform && !(platform === 'jvm' && name === 'java');
    let read = 0;
    for (const { path: root, owner } of classPaths) {
      const enters = (name: string, path: string) =>
        haxeSources.enters(name, path) && !(owner === 'std' && (name === '_std' || isForeign(relative(root, path))));
      for (const file of walk(root, { ...haxeSources, enters }).files) {
        const stamp = stampOf(file);
        let module = this.modules.get(file);
        if (module?.stamp !== stamp) {
          module = readModule(file, stamp);
          this.modules.set(file, module);
          if (++read % filesBetweenPauses === 0) await new Promise(setImmediate);
        }
        // The compiler cannot reach a file that is not where its package says, or one that an earlier path shadows.
        if (module.route === relative(root, file) && !found.has(module.route)) found.set(module.route, module);
      }
    }
    return [...found.values()].flatMap(({ symbols }) => symbols);
  }
}

/** The best matches for `name` or `Container.name`: whole names, then beginnings; types first; then by class path. */
export function searchSymbols(symbols: readonly CodeSymbol[], query: string): CodeSymbol[] {
  const typed = query.trim().toLowerCase();
  const dot = typed.lastIndexOf('.');
  const [container, wanted] = [typed.slice(0, Math.max(dot, 0)), typed.slice(dot + 1)];
  const ranks: CodeSymbol[][] = [[], [], [], [], [], []];
  for (const symbol of symbols) {
    const name = symbol.name.toLowerCase();
    if (!name.includes(wanted) || !symbol.container.toLowerCase().includes(container)) continue;
    const fit = name === wanted ? 0 : name.startsWith(wanted) ? 2 : 4;
    ranks[fit + Number(fieldKinds.has(symbol.kind))]?.push(symbol);
  }
  return ranks.flat().slice(0, mostResults);
}

export const typesNamed = (symbols: readonly CodeSymbol[], name: string): string[] =>
  [...new Set(symbols.flatMap((symbol) => (symbol.name === name && symbol.importPath) || []))].sort(byCodeUnit);
