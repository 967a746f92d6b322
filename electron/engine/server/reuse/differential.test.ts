import { execFileSync } from 'node:child_process';
import { basename, join } from 'node:path';
import fc from 'fast-check';
import { expect } from 'vitest';
import { realCompilers } from '../../../../e2e/support/builds';
import { type Files, writeFiles } from '../../../../e2e/support/files';
import { haxerc, pinText } from '../../../../e2e/support/samples';
import { type Sandbox, testJob } from '../../../../e2e/support/sandbox';
import { test } from '../../../../e2e/support/test';
import { resolveArguments } from '../../project/arguments/resolve';
import { openScope } from '../../project/scope';
import { compileSections } from '../compile';
import { CompilationServer } from '../server';

/** Each is a class with one habit of real macros. `X.it()` gives a value to print. */
const macros = {
  Counter: '#if macro static var count = 0; #end public static macro function it() return macro $v{count++};',
  Persistent:
    '#if macro @:persistent static var seen = []; #end public static macro function it() return macro $v{seen.push(1)};',
  Indirect: 'public static macro function it() return macro $v{Store.Hidden.next()};',
  Reader: 'public static macro function it() return macro $v{(haxe.Json.parse(Store.read("data/a.json")) : String)};',
  Memo: `#if macro static var text:String; #end
    public static macro function it() { if (text == null) text = Store.read("data/a.json"); return macro $v{text}; }`,
  // A change of what it reads ends the whole cache, so no other habit reads that file.
  Loaded:
    '#if macro static var text = Store.read("data/loaded.txt"); #end public static macro function it() return macro $v{text};',
  Lister: `public static macro function it() {
    var names = sys.FileSystem.readDirectory("data"); names.sort(Reflect.compare); return macro $v{names.join("+")}; }`,
  Prober: 'public static macro function it() return macro $v{sys.FileSystem.exists("data/optional")};',
  Runner: `public static macro function it() {
    var child = new sys.io.Process("git", ["hash-object", "data/b.txt"]), line = child.stdout.readLine();
    child.close(); return macro $v{line}; }`,
  Commander: `public static macro function it()
    return macro $v{Sys.command("git", ["diff", "--quiet", "--no-index", "data/b.txt", "data/word.txt"])};`,
  Streamer: `public static macro function it() {
    var file = sys.io.File.read("data/b.txt"), text = file.readAll().toString(); file.close(); return macro $v{text}; }`,
  Measurer: 'public static macro function it() return macro $v{sys.FileSystem.stat("data/b.txt").size};',
  Includer: `public static macro function it() {
    haxe.macro.Compiler.includeFile("data/vendor.js"); return macro js.Syntax.code("vendored()"); }`,
  Definer: `public static macro function it() {
    var name = "Made" + Context.getLocalModule(), made = macro class $name {}, text = Store.read("data/b.txt");
    made.meta = [{name: ":keep", pos: made.pos}];
    made.fields = (macro class { static function __init__() js.Syntax.code("console.log({0})", $v{name + text}); }).fields;
    Context.defineType(made); return macro "defined"; }`,
  Configured: '#if macro public static var word = ""; #end public static macro function it() return macro $v{word};',
  Registry: `#if macro public static var names = []; #end
    public static macro function it() { names.push(Context.getLocalModule()); return macro haxe.Resource.getString("names"); }`,
  Marker: `public static macro function it() {
    var module = Context.getLocalModule(), text = Store.read("data/b.txt");
    Context.onGenerate(types -> for (type in types) switch type {
      case TInst(_.get() => owner, _) if (owner.name == "Store" && !owner.meta.has("mark")): owner.meta.add("mark", [macro $v{text}], owner.pos);
      case _: });
    return macro Std.string(haxe.rtti.Meta.getType(Store).mark); }`,
};

const macroFiles = (step: number): Files => ({
  ...Object.fromEntries(
    Object.entries(macros).map(([name, body]) => [
      `${name}.hx`,
      `import haxe.macro.Context;\nclass ${name} { ${body} }`,
    ]),
  ),
  'Store.hx': `class Store { #if macro public static function read(file) return sys.io.File.getContent(file); #end }
    class Hidden { static var ids = {last: 0}; public static function next() return ids.last += ${step}; }`,
  'Init.hx': `class Init { #if macro static function run() {
    Configured.word = Store.read("data/word.txt");
    haxe.macro.Context.onAfterTyping(_ -> {
      Registry.names.sort(Reflect.compare);
      haxe.macro.Context.addResource("names", haxe.io.Bytes.ofString(Registry.names.join("+"))); });
  } #end }`,
});

const printing = (name: string, lines: string[], entry = 'run') =>
  `class ${name} { public static function ${entry}() { ${lines.map((line) => `${line};`).join('\n')} } }`;
const using = (name: string, used: string[]) =>
  printing(
    name,
    used.map((macro) => `js.Syntax.code("console.log({0}, {1})", "${name} ${macro}", ${macro}.it())`),
  );
const calling = (parts: string[]) =>
  printing(
    'Main',
    parts.map((part) => `${part}.run()`),
    'main',
  );

const parts = ['PartA', 'PartB', 'PartC'];
const uses = fc.uniqueArray(fc.constantFrom(...Object.keys(macros)), { maxLength: 4, size: 'max' });
const word = fc.constantFrom('one', 'two', 'three', 'four');
const edits = fc.oneof(
  {
    weight: 3,
    arbitrary: fc
      .tuple(fc.constantFrom(...parts), uses)
      .map(([name, used]): Files => ({ [`src/${name}.hx`]: using(name, used) })),
  },
  fc.subarray([...parts, 'Shipped']).map((called): Files => ({ 'src/Main.hx': calling(called) })),
  word.map((text): Files => ({ 'data/a.json': text === 'four' ? '"broken' : `"${text}"` })),
  word.map((text): Files => ({ 'data/b.txt': text })),
  word.map((text): Files => ({ 'data/loaded.txt': text })),
  word.map((text): Files => ({ 'data/word.txt': text })),
  word.map((text): Files => ({ 'data/vendor.js': `function vendored() { return "${text}"; }` })),
  fc.boolean().map((exists): Files => ({ 'data/optional': exists ? '' : null })),
  fc.integer({ min: 1, max: 5 }).map((step): Files => ({ 'macros/Store.hx': macroFiles(step)['Store.hx'] ?? '' })),
);

const projects = fc.record({
  areMacrosDownloaded: fc.boolean(),
  hasInitMacro: fc.boolean(),
  used: fc.tuple(uses, uses, uses),
  shipped: uses,
  edits: fc.array(edits, { minLength: 6, maxLength: 6 }),
});

type Project = typeof projects extends fc.Arbitrary<infer Value> ? Value : never;

const under = (folder: string, files: Files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));

let made = 0;

function layOut(sandbox: Sandbox, version: string, project: Project): string {
  const library = `kit${++made}`;
  const shipped = {
    'Shipped.hx': using('Shipped', project.shipped),
    ...(project.areMacrosDownloaded && macroFiles(1)),
  };
  writeFiles(join(sandbox.cache, library, '1.0.0/haxelib/src'), shipped);
  const files = {
    '.haxerc': haxerc(version),
    [`haxe_libraries/${library}.hxml`]: pinText(library, '1.0.0'),
    'build.hxml': `-lib ${library}\n-cp src\n-cp macros\n-main Main\n${project.hasInitMacro ? '--macro Init.run()' : ''}`,
    'src/Main.hx': calling([...parts, 'Shipped']),
    ...Object.fromEntries(parts.map((name, index) => [`src/${name}.hx`, using(name, project.used[index] ?? [])])),
    ...under('macros', project.areMacrosDownloaded ? { keep: '' } : macroFiles(1)),
    ...under('data', {
      'a.json': '"a"',
      'b.txt': 'b',
      'loaded.txt': 'l',
      'word.txt': 'w',
      'vendor.js': 'function vendored() { return 0; }',
    }),
  };
  return sandbox.project(files, library);
}

/** Makes each edit in turn, and compares. It gives the number of builds that the server made. */
async function compareThrough(sandbox: Sandbox, folder: string, edits: Files[]): Promise<number> {
  const context = sandbox.context();
  const warm = new CompilationServer(context);
  let warmResults = 0;
  const behaviour = async (server?: CompilationServer) => {
    const scope = openScope(context.host, folder);
    const sections = resolveArguments(scope, ['build.hxml', '-js', 'out.js'], folder);
    const onWarm = () => warmResults++;
    if ((await compileSections(context, scope, sections, testJob(), { server, onWarm })) !== 0) return 'fails';
    return execFileSync(process.execPath, ['out.js'], { cwd: folder, encoding: 'utf8' }).split('\n').sort();
  };
  try {
    for (const edit of [{}, ...edits]) {
      writeFiles(folder, edit);
      expect(await behaviour(warm), JSON.stringify(edit)).toEqual(await behaviour());
    }
  } finally {
    warm.stop();
  }
  return warmResults;
}

test.for(realCompilers)(
  'on Haxe %s, a warm program does what a cold one does',
  { timeout: 0 },
  async (version, { sandbox }) => {
    sandbox.installHaxe(version);
    let warmResults = 0;
    const property = fc.asyncProperty(projects, async (project) => {
      warmResults += await compareThrough(sandbox, layOut(sandbox, version, project), project.edits);
    });
    const numRuns = Number(process.env.HAFT_FUZZ_RUNS) || 3;
    await fc.assert(property, { numRuns, endOnFailure: true });
    expect(warmResults).toBeGreaterThan(numRuns);
  },
);

// Where a module has several macros, one that has it compiled again hides a miss of another.
test.for(realCompilers.flatMap((version) => [false, true].map((isDownloaded) => ({ version, isDownloaded }))))(
  'on Haxe $version, each habit is noticed in a module of its own (downloaded: $isDownloaded)',
  async ({ version, isDownloaded }, { sandbox }) => {
    sandbox.installHaxe(version);
    const project = { areMacrosDownloaded: isDownloaded, hasInitMacro: false, shipped: [], edits: [] };
    const folder = layOut(sandbox, version, { ...project, used: [[], [], []] });
    const users = Object.keys(macros).map((habit) => [`Uses${habit}`, habit] as const);
    const sources = isDownloaded ? join(sandbox.cache, basename(folder), '1.0.0/haxelib/src') : join(folder, 'src');
    writeFiles(sources, Object.fromEntries(users.map(([name, habit]) => [`${name}.hx`, using(name, [habit])])));
    writeFiles(folder, { 'src/Main.hx': calling(users.map(([name]) => name)) });
    const edits: Files[] = [
      {},
      { 'data/b.txt': 'longer' },
      { 'data/b.txt': 'w' },
      { 'data/a.json': '"other"' },
      { 'data/optional': '' },
      { 'data/vendor.js': 'function vendored() { return 1; }' },
      { 'data/loaded.txt': 'other' },
    ];
    expect(await compareThrough(sandbox, folder, edits)).toBe(edits.length + 1);
  },
);
