import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { expect } from 'vitest';
import { commandsBelow, examples, tasks } from '../../electron/cli/help';
import { createProgram, groups } from '../../electron/cli/program';
import { walk } from '../../electron/engine/system/walk';
import { splitWords } from '../../shared/words';
import { writeFiles } from '../support/files';
import { haftJson } from '../support/parts';
import { checkout, haftScript } from '../support/places';
import { appFiles, haxerc, libraryFiles } from '../support/samples';
import { cachedLibrary, cachedRoot } from '../support/shims';
import { isWindows, test } from '../support/test';

/** Every `haft …` that the product's own text spells out, with what is filled in later as X. */
function commandsInSources(): string[] {
  const rules = { enters: () => true, takes: (name: string) => /(?<!\.test)\.tsx?$/.test(name) };
  const files = ['electron', 'renderer', 'shared'].flatMap((folder) => walk(join(checkout, folder), rules).files);
  const texts = files.map((file) => readFileSync(file, 'utf8').replace(/\$\{[^{}]*\}/g, 'X'));
  const found = texts.flatMap((text) => [...text.matchAll(/(?:`|commandLine\(')haft ([^`'\\\n]+)/g)]);
  return [...new Set(found.map(([, command]) => command.trim()))];
}

function isKnown(command: Command, [word, ...rest]: string[]): boolean {
  if (word === undefined || word === '--' || word === '--help' || /^[A-Z]|\.[A-Z]/.test(word)) return true;
  const inner = command.commands.find((known) => [known.name(), ...known.aliases()].includes(word));
  if (inner) return isKnown(inner, rest);
  if (!word.startsWith('-')) return command.registeredArguments.length > 0 && isKnown(command, rest);
  return command.options.some(({ long, short }) => word === long || word === short) && isKnown(command, rest);
}

test('every command that a message names exists, with its flags', async ({ sandbox }) => {
  const program = await createProgram(sandbox.host());
  const commands = commandsInSources();
  expect(commands).toContain('cache prune --yes');
  expect(isKnown(program, ['cache', 'prune', '--sure'])).toBe(false);
  expect(commands.filter((command) => !isKnown(program, command.split(' ')))).toEqual([]);
});

test('each file of commands is loaded for exactly the names that it declares', async ({ sandbox }) => {
  for (const [names] of groups) {
    const { commands } = await createProgram(sandbox.host(), names.split(' ')[0]);
    const declared = commands.flatMap((command) => [command.name(), ...command.aliases()]);
    expect(declared.sort()).toEqual([...names.split(' '), 'help'].sort());
  }
});

test.skipIf(isWindows).for([
  [['my game & more.hxml'], 'Build succeeded'],
  [['add', "./it's a lib"], 'local'],
  [['mode', 'default', 'my game & more.hxml'], 'my game & more.hxml'],
] as const)('the hint for `haft %s` works when pasted', async ([args, said], { sandbox }) => {
  sandbox.installHaxe('4.3.6');
  const project = sandbox.project({ ...appFiles('4.3.6'), 'my game & more.hxml': '-cp src\n-main Main\n--interp' });
  writeFiles(join(project, "it's a lib"), libraryFiles({ name: 'local', version: '1.0.0' }));
  const [, command] = /^hint:.*`(haft .*)`/m.exec((await sandbox.haft(project, [...args])).stderr) ?? [];
  const script = `haft() { '${process.execPath}' '${haftScript}' "$@"; }; ${command}`;
  const { code, stdout, stderr } = await sandbox.run('sh', ['-c', script], { cwd: project });
  expect([code, stdout + stderr]).toEqual([0, expect.stringContaining(said)]);
});

test.for([
  { 'more.hxml': '-D' },
  { 'more.hxml': '--next' },
  { 'more.hxml': '', '.haxerc': '{' },
  { 'more.hxml': '', '.haxerc': haxerc('4.3.6'), 'build.hxml': '-lib unpinned' },
])('a fault in a cached file is not to be mended there: %j', async (files, { sandbox }) => {
  sandbox.installHaxe('4.3.6');
  const root = cachedRoot(sandbox, 'a');
  const pin = cachedLibrary(sandbox, { name: 'a' }, '${HAXE_LIBCACHE}/a/1.0.0/haxelib/more.hxml');
  const project = sandbox.project({ ...appFiles('4.3.6', ['a']), ...pin });
  writeFiles(root, files);
  const isOwnScope = '.haxerc' in files;
  const { stderr } = await sandbox.haft(isOwnScope ? root : project, [isOwnScope ? 'haxe' : 'build', 'build.hxml']);
  expect(stderr).toContain('Pin another version with `haft add a#VERSION`, or mend a copy of it');
});

test('the help lists each command once, the everyday ones first, and each has an example that it takes', async ({
  sandbox,
}) => {
  const program = await createProgram(sandbox.host());
  expect(Object.values(tasks).flatMap(Object.keys).sort()).toEqual(
    program.commands.map((command) => command.name()).sort(),
  );
  expect(Object.keys(examples).sort()).toEqual(
    commandsBelow(program)
      .map(([name]) => name)
      .sort(),
  );
  for (const [name, command] of commandsBelow(program)) {
    const isPassedOn = name in (tasks['The pinned tools'] ?? {});
    const { unknown } = command.parseOptions(splitWords(examples[name] ?? ''));
    if (!isPassedOn && command.commands.length === 0) expect(unknown, name).toEqual([]);
  }
  expect((await sandbox.haftOk(sandbox.home, ['--help'])).stdout).toMatch(/Every day:\n( {2}\w+ .*\n){10}\n/);
  expect((await sandbox.haftOk(sandbox.home, ['cache', 'prune', '--help'])).stdout).toContain('haft cache prune --yes');
  expect((await sandbox.haft(sandbox.home, ['cache', 'clean'])).stderr).toMatch(/no clean command.*prune/s);
  expect((await sandbox.haft(sandbox.home, ['new', 'pong'])).stderr).toContain('`haft init pong --template js`');
});

test('a shell is offered commands, flags, configurations and pins, and otherwise its files', async ({ sandbox }) => {
  const project = sandbox.project({
    ...appFiles('4.3.6'),
    'haxe_libraries/heaps.hxml': '',
    'haft.json': haftJson({ cheats: {} }),
  });
  const offered = async (...words: string[]) =>
    (await sandbox.haftOk(project, ['completions', 'complete', '--', ...words])).stdout
      .replace(/\t.*/g, '')
      .trim()
      .split('\n');
  expect(await offered('wa')).toEqual(['watch', ':4']);
  expect(await offered('build', '--deb')).toEqual(['--debug', ':4']);
  expect(await offered('run', '--config', '')).toEqual(['cheats', ':4']);
  expect(await offered('why', '')).toEqual(['heaps', ':4']);
  expect(await offered('build', '')).toEqual([':0']);
  for (const shell of ['bash', 'zsh', 'fish', 'powershell'])
    expect((await sandbox.haftOk(project, ['completions', shell])).stdout).toContain('haft completions');
  expect((await sandbox.haft(project, ['completions', 'csh'])).code).toBe(1);
});
