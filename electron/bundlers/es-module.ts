import type { Script } from './script';

/** Chooses what `require` would have given: the module's namespace, or its default export if that is all it offers. */
const interop = `(module, members) => members.length > 0
  ? (members.every((name) => name in module) ? module : module.default)
  : (typeof module.default === 'function' || Object.keys(module).join() === 'default' ? module.default : module)`;

/** Makes an ES module of Haxe's output: `@:jsRequire` becomes an import, and `@:expose` an export. */
export function toEsModule({ code, map }: Script): Script {
  const required = new Map<string, string[]>();
  for (const [, id = '', member] of code.matchAll(/(?<![.\w$])require\(("[^"\\\n]+")\)(?:\.([\w$]+))?/g))
    required.set(id, [...(required.get(id) ?? []), ...(member ? [member] : [])]);
  const imports = [...required.keys()].map((id, index) => `import * as $haft_${index} from ${id};`);
  const table = [...required].map(([id, members], index) => `${id}: [$haft_${index}, ${JSON.stringify(members)}]`);
  const opening = [
    ...imports,
    'const exports = {};',
    ...(required.size > 0
      ? [`const require = (id) => (${interop.replace(/\n\s*/g, ' ')})(...({${table.join(', ')}})[id]);`]
      : []),
  ];
  const exposed = new Set([...code.matchAll(/\$hx_exports\["([\w$]+)"\]/g)].map(([, name]) => name));
  exposed.delete('default');
  const closing = [...exposed].map(
    (name) => `const $haft_${name} = exports.${name}; export { $haft_${name} as ${name} };`,
  );
  return {
    code: [opening.join(' '), code, ...closing, 'export default exports;', ''].join('\n'),
    // One line was added above.
    map: map && { ...map, mappings: `;${map.mappings}` },
  };
}
