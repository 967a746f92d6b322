import type { PluginType } from '../../../shared/contract/plugins';
import { count } from '../../../shared/format';
import { haxeFilesBelow, sourceOrEmpty } from '../project/haxe-sources';
import type { Context } from '../storage/context';
import { isInside } from '../system/paths';
import { pluginFolder, shippedSources } from './host';
import { type InterfaceShape, parseInterfaces } from './interface-source';

export type Shapes = Map<string, InterfaceShape>;

/** The interfaces in a project. A plugin's own copy of one yields to the project's, and both yield to Haft's. */
export async function interfaceShapes(context: Context, project: string): Promise<Shapes> {
  const files = haxeFilesBelow(project);
  const isCopy = (file: string) => isInside(pluginFolder(project), file);
  const shapes: Shapes = new Map();
  const shipped = haxeFilesBelow(shippedSources(context, 'api'));
  for (const file of [...files.filter(isCopy), ...files.filter((file) => !isCopy(file)), ...shipped]) {
    const source = sourceOrEmpty(file);
    if (source.includes('interface')) for (const shape of parseInterfaces(source)) shapes.set(shape.name, shape);
    // A large project must not hold up the window.
    await new Promise(setImmediate);
  }
  return shapes;
}

/** A name means the type in the nearest package around its use. */
function parentShape(shapes: Shapes, child: string, parent: string): InterfaceShape | undefined {
  const packages = child.split('.').slice(0, -1);
  const candidates = packages.map((_, index) => [...packages.slice(0, packages.length - index), parent].join('.'));
  return [...candidates, parent].map((name) => shapes.get(name)).find(Boolean);
}

/** What a class lacks of the interfaces that it was built against, as they are now. */
export function mismatchesOf(type: Omit<PluginType, 'mismatches'>, shapes: Shapes): string[] {
  if (type.kind !== 'class' || type.constructorArgumentCount === undefined) return [];
  const wanted = new Set(type.interfaces.flatMap((name) => shapes.get(name) ?? []));
  for (const { name, parents } of wanted)
    for (const shape of parents.map((parent) => parentShape(shapes, name, parent))) if (shape) wanted.add(shape);
  return [...wanted].flatMap((shape) =>
    [...shape.methods].flatMap(([name, argumentCount]) => {
      const own = type.methods.find((method) => method.name === name && !method.isStatic);
      if (!own) return `${type.name} lacks ${name}, which ${shape.name} now has.`;
      if (own.argumentCount === undefined || own.argumentCount === argumentCount) return [];
      return `${type.name}.${name} takes ${count(own.argumentCount, 'argument')}, but ${shape.name} now gives it ${argumentCount}.`;
    }),
  );
}
