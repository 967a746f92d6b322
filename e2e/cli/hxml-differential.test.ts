import { delimiter, join } from 'node:path';
import fc from 'fast-check';
import { expect } from 'vitest';
import { unpackedFolder } from '../setup/toolchains';
import { type Files, read, writeFiles } from '../support/files';
import { haxerc, libraryFiles, mainClass } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { cachedLibrary, cachedRoot } from '../support/shims';
import { isWindows, test } from '../support/test';

const who = (name: string) => `class Who { public static function name() return "${name}"; }`;

/** Says all that a section can see. It is a macro, so that a section takes few milliseconds. */
const probe = `class Probe { public static function say() {
  var found = try haxe.macro.Context.resolvePath("Who.hx") catch (e:Dynamic) null;
  var defines = ["v", "aaa", "bbb", "extra"].map(haxe.macro.Context.definedValue);
  Sys.println([found == null ? "nobody" : sys.io.File.getContent(found), Sys.getEnv("LEFT"), Sys.getCwd().split("/").slice(-2)[0]].concat(defines));
} }`;

const lines = [
  ...['# a comment', '  # -lib ghost', '', '-D v=1 # kept', '-D "v=a b"', '-D\nv=next line', '--define=v=joined'],
  ...['-D v=%WORD%', '-D v=%UNSET%', '-D v=${UNSET}', '-D v=$WORD', `--macro Sys.println('\${1+1}')`],
  ...['-cp one', '-p two', '-cp "with space"', '-cp %FOLDER%', '-cp not-made-yet', '--class-path one/'],
  ...['-lib aaa', '-L bbb', '--library aaa:1.0.0', '-lib aaa # why\n-cp not-made-yet', '-lib aaa bbb', '-lib "bbb"'],
  ...['-cmd echo ${WORD}-${UNSET:-no} # shell', '-cmd for WORD in x; do echo ${WORD}; done', '-cmd pwd', 'part.hxml'],
  ...['--macro Sys.putEnv("LEFT", "behind")', '-cmd echo $LEFT', '-cmd exit 3', '--no-such-flag'],
];
const dividers = [
  ...['--next', '--next', '--next\n--next', '--each', '-cmd cd two\n--next', '--next\n--cwd two'],
  '-cmd echo -D v=made > made.hxml\n--next\nmade.hxml',
  '-cmd mkdir -p new\n--next\n--cwd new',
];

const section = fc.array(fc.constantFrom(...lines), { maxLength: 5, size: 'max' });
const say = '-cp %PROBE%\n--macro Probe.say()';

/** Sections, each of which ends by saying what it sees. A library is named once, since a pin is read once. */
const hxmlFiles = fc
  .tuple(
    section,
    fc.array(fc.tuple(fc.constantFrom(...dividers), section), { maxLength: 2 }),
    fc.constantFrom('\n', '\r\n'),
  )
  .map(([first, later, lineEnd]) => {
    const all = [...first, say, ...later.flatMap(([divider, own]) => [divider, ...own, say])];
    const isRepeat = (line: string, index: number) =>
      ['aaa', 'bbb'].some((name) => line.includes(name) && all.slice(0, index).some((other) => other.includes(name)));
    return all
      .filter((line, index) => !isRepeat(line, index))
      .join('\n')
      .replaceAll('\n', lineEnd);
  });

function setUp(sandbox: Sandbox, version: string, mode: string) {
  sandbox.installHaxe(version);
  const pins: Files = {};
  for (const name of ['aaa', 'bbb']) {
    const extra = name === 'bbb' ? '-D extra=on' : '';
    const files = { 'src/Who.hx': who(name), 'extraParams.hxml': extra };
    const pin = cachedLibrary(sandbox, { name, files }, extra);
    if (mode === 'scoped' || name === 'aaa') Object.assign(pins, pin);
    const installed = writeFiles(join(sandbox.haxeRoot, 'haxelib', name), { '.current': '1.0.0' });
    writeFiles(join(installed, '1,0,0'), libraryFiles({ name, version: '1.0.0', files }));
  }
  const folders = ['one', 'two', 'with space'].map((name) => [`${name}/Who.hx`, who(name)]);
  const project = sandbox.project({
    ...{ '.haxerc': haxerc(version, mode), 'part.hxml': '-D v=part', 'two/part.hxml': '-D v=inner' },
    ...Object.fromEntries(folders),
    ...pins,
  });
  const [compiler, neko] = [join(unpackedFolder, `haxe-${version}`), join(unpackedFolder, 'neko')];
  const env = { WORD: 'word', FOLDER: 'two', PROBE: writeFiles(join(sandbox.root, 'probe'), { 'Probe.hx': probe }) };
  const realEnv = {
    ...env,
    PATH: [compiler, neko, sandbox.env.PATH].join(delimiter),
    HAXE_STD_PATH: join(compiler, 'std'),
    HAXELIB_PATH: join(sandbox.haxeRoot, 'haxelib'),
    LD_LIBRARY_PATH: neko,
    NEKOPATH: neko,
  };
  const afresh = (hxml: string) =>
    writeFiles(project, { 'build.hxml': hxml, 'made.hxml': null, 'two/made.hxml': null, new: null, 'two/new': null });
  return {
    real: (hxml: string) => sandbox.run(join(compiler, 'haxe'), ['build.hxml'], { cwd: afresh(hxml), env: realEnv }),
    haft: (hxml: string, args: string[]) => sandbox.haft(afresh(hxml), args, { env }),
  };
}

test.skipIf(isWindows).for([
  ['4.3.6', 'scoped'],
  ['4.2.5', 'mixed'],
  ['4.3.6', 'haxelib'],
  ['4.1.5', 'scoped'],
] as const)('what Haxe %s accepts gives the same with resolveLibs %s', async ([version, mode], { sandbox }) => {
  const { real, haft } = setUp(sandbox, version, mode);
  let accepted = 0;
  const agrees = async (hxml: string, command: string[]) => {
    const [expected, actual] = [await real(hxml), await haft(hxml, command)];
    // Where the compiler stumbles over a --cwd that --each repeats, or the like, Haft may do better.
    if (expected.code !== 0 && !/exit 3|no-such-flag/.test(hxml)) return;
    expect(actual.code, actual.stderr).toBe(expected.code);
    if (expected.code !== 0) return;
    expect(actual.stdout).toBe(expected.stdout);
    accepted += 1;
  };
  const commands = fc.constantFrom(['haxe', 'build.hxml'], ['build', 'build.hxml']);
  await fc.assert(fc.asyncProperty(hxmlFiles, commands, agrees), { numRuns: Number(process.env.HAFT_FUZZ_RUNS) || 12 });
  expect(accepted).toBeGreaterThan(3);
});

test('Run and Watch follow %NAME% in class paths and outputs', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  const project = sandbox.project({
    '.haxerc': haxerc('4.3.6'),
    'build.hxml': '-cp %SOURCES%\n-cp generated\n-main Main\n-neko %OUT%/main.n',
    '../elsewhere/Main.hx': mainClass('Sys.println("first");'),
  });
  const env = { SOURCES: '../elsewhere', OUT: 'out' };
  const { output } = sandbox.startHaft(project, ['watch', '--run'], { env });
  await expect.poll(() => output.stdout).toContain('first');
  writeFiles(project, { '../elsewhere/Main.hx': mainClass('Sys.println("second");') });
  await expect.poll(() => output.stdout).toContain('second');
});

test('more arguments than a command line holds arrive whole', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  const resources = Array.from({ length: 30_000 }, (_, index) => `-resource r.txt@${'long/name/'.repeat(7)}${index}`);
  const project = sandbox.project({
    '.haxerc': haxerc('4.3.6'),
    'r.txt': 'x',
    'build.hxml': [...resources, `-D v="a" 'b' `, '-lib a', '--run', 'Main', 'last word'].join('\n'),
    'Main.hx': mainClass(
      `sys.io.File.saveContent("seen", haxe.Resource.listNames().length + haxe.macro.Compiler.getDefine("v") + A.describe() + Sys.args());`,
    ),
    ...cachedLibrary(sandbox, { name: 'a' }),
  });
  await sandbox.haftOk(project, ['build']);
  expect(read(project, 'seen')).toBe(`30000"a" 'b'a 1.0.0[last word]`);
  writeFiles(cachedRoot(sandbox, 'a'), { '.': null });
  expect((await sandbox.haft(project, ['haxe', 'build.hxml'])).stderr).toContain('haft download');
});
