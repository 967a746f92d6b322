import { statSync } from 'node:fs';
import { join } from 'node:path';
import pLimit from 'p-limit';
import * as z from 'zod/mini';
import type { PluginFile, PluginModule, PluginType } from '../../../shared/contract/plugins';
import { errorMessage, HaftError, toFailure } from '../../../shared/errors';
import { byCodeUnit } from '../../../shared/format';
import { isFile, isFolder, namesIn } from '../system/paths';
import { locateCompiler } from '../toolchain/locate';
import { type PluginHost, pluginFolder } from './host';
import { interfaceShapes, mismatchesOf, type Shapes } from './mismatches';

const absentIfNull = <Schema extends z.ZodMiniType>(schema: Schema) =>
  z.pipe(
    z.nullable(schema),
    z.transform((value) => value ?? undefined),
  );

// The plugin's own code has run in the process that wrote this.
const description = z.array(
  z.object({
    name: z.string(),
    kind: z.enum(['class', 'interface']),
    superclass: absentIfNull(z.string()),
    interfaces: z.array(z.string()),
    constructorArgumentCount: absentIfNull(z.number()),
    methods: z.array(z.object({ name: z.string(), argumentCount: absentIfNull(z.number()), isStatic: z.boolean() })),
  }),
);

const byName = (a: { name: string }, b: { name: string }) => byCodeUnit(a.name, b.name);

/** A project's modules. None is opened. */
export function pluginFiles(project: string): PluginFile[] {
  const folder = pluginFolder(project);
  return namesIn(folder)
    .filter((name) => name.endsWith('.n') && isFile(join(folder, name)))
    .map((module) => {
      const { size, mtimeMs } = statSync(join(folder, module));
      return { module, bytes: size, modifiedAt: mtimeMs };
    });
}

export function requireModule(project: string, module: string): PluginFile {
  const found = pluginFiles(project).find((file) => file.module === module);
  if (found) return found;
  const message = `${pluginFolder(project)} has no module ${module}.`;
  throw new HaftError('plugin-missing', message, 'Build the plugin, or choose another.');
}

/** Every module carries its own copy of the standard library, and helpers that the compiler made up. */
function isOwnType(name: string, standardLibrary: string): boolean {
  const path = name.split('.').filter((part) => !part.startsWith('_'));
  if (/_Impl_$|^(Bool|Class|Dynamic|Enum|Float|Int|Void)$/.test(name)) return false;
  if (path.length === 1) return !isFile(join(standardLibrary, `${path[0]}.hx`));
  return !['haxe', 'sys', 'neko'].includes(path[0] ?? '') || !isFolder(join(standardLibrary, ...path.slice(0, -1)));
}

async function typesOf(host: PluginHost, module: string, shapes: Shapes, signal: AbortSignal): Promise<PluginType[]> {
  const reply = await host.run(module, undefined, { signal, log: () => undefined });
  const standardLibrary = join(locateCompiler(host.context.host, host.scope).folder, 'std');
  return description
    .parse(reply.types)
    .filter(({ name }) => isOwnType(name, standardLibrary))
    .map((type) => ({
      ...type,
      interfaces: type.interfaces.sort(),
      methods: type.methods.sort(byName),
      mismatches: mismatchesOf(type, shapes),
    }))
    .sort(byName);
}

/** Loads modules, which runs their code. One that fails carries its failure, and the rest are not affected. */
export async function loadModules(
  host: PluginHost,
  signal: AbortSignal,
  files = pluginFiles(host.scope.folder),
): Promise<PluginModule[]> {
  const shapes = await interfaceShapes(host.context, host.scope.folder);
  const limit = pLimit(4);
  const load = (file: PluginFile) =>
    typesOf(host, file.module, shapes, signal).then(
      (types) => ({ ...file, types }),
      (error) => ({ ...file, types: [], failure: toFailure(error) }),
    );
  const modules = await Promise.all(files.map((file) => limit(load, file)));
  signal.throwIfAborted();
  return modules;
}

export function parseArgument(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const hint = 'Text needs double quotes, such as "hello".';
    throw new HaftError('bad-json', `The argument ${text} is not JSON: ${errorMessage(error)}.`, hint);
  }
}
