import { join } from 'node:path';
import { commit, type Files, git, writeFiles } from '../support/files';
import { appFiles, classOf, haxerc, libraryFiles, mainClass, pinText } from '../support/samples';
import type { Sandbox } from '../support/sandbox';

/** Invented libraries: what each does, its versions, and what it needs. */
const catalogue: Record<string, [description: string, versions: string[], needs: string[]]> = {
  ember: ['A small 2D game engine', ['2.3.1', '2.4.0', '2.5.0'], ['pixmap', 'signals', 'vecmath']],
  pixmap: ['Reads and writes images', ['3.5.0', '3.6.0'], ['bytepack']],
  signals: ['Typed events and futures', ['1.15.0', '1.16.1'], []],
  vecmath: ['Vectors, matrices and easing', ['1.2.0'], []],
  bytepack: ['Compact binary encoding', ['0.9.4'], []],
  tilemap: ['Loads tile maps', ['1.1.0', '1.2.0'], ['pixmap', 'quickjson']],
  quickjson: ['JSON checked at compile time', ['0.11.0'], ['macrokit']],
  macrokit: ['Helpers for macros', ['1.0.3'], []],
  tweens: ['Animates any field', ['1.9.0'], ['signals', 'vecmath']],
  oldsound: ['Plays sounds', ['0.4.2'], []],
  checkup: ['A test runner', ['1.13.2'], ['macrokit']],
  chime: ['Music and sound effects', ['1.0.0', '1.1.0'], ['signals']],
  pathfinder: ['Finds paths on a grid', ['0.7.0'], ['vecmath']],
};

const pin = (name: string, version: string): Files => ({
  [`haxe_libraries/${name}.hxml`]: pinText(name, version, { dependencies: catalogue[name]?.[2] }),
});
const pins = (...names: string[]): Files =>
  Object.assign({}, ...names.map((name) => pin(name, catalogue[name]?.[1][0] ?? '')));

function gameFiles(libraries: string[]): Files {
  const lines = libraries.map((name) => `Sys.println("  \\x1b[32m✓\\x1b[0m " + ${classOf(name)}.describe());`);
  const heading = 'Sys.println("\\x1b[1mLantern\\x1b[0m, compiled by Haxe " + haxe.macro.Compiler.getDefine("haxe"));';
  return {
    'build.hxml': [
      '-cp src',
      ...libraries.map((name) => `-lib ${name}`),
      '-main Main',
      '-neko bin/lantern.n',
      '--cmd neko bin/lantern.n',
      '',
    ].join('\n'),
    'src/Main.hx': mainClass([heading, ...lines].join('\n\t\t')),
  };
}

/** Enough of a library to have a changelog, a diff and a patch. */
function emberFiles(version: string): Files {
  const isNew = version === '2.5.0';
  return {
    'CHANGELOG.md': isNew ? '## 2.5.0\n\n- `Sprite.move` is now `moveBy`.\n- Sprites can turn.\n' : '',
    'src/ember/Sprite.hx': `package ember;

class Sprite {
	public var x = 0.0;
	public var y = 0.0;${isNew ? '\n\tpublic var angle = 0.0;' : ''}

	public function new() {}

	public function ${isNew ? 'moveBy' : 'move'}(right:Float, down:Float) {
		x += right;
		y += down;
	}

	public function touches(other:Sprite):Bool {
		return Math.abs(x - other.x) < 16;
	}
}
`,
  };
}

async function publishCatalogue({ mirror }: Sandbox): Promise<Files> {
  for (const [name, [description, versions, needs]] of Object.entries(catalogue)) {
    const dependencies = Object.fromEntries(needs.map((need) => [need, '']));
    for (const version of versions)
      await mirror.publish({
        name,
        version,
        dependencies,
        manifest: { description },
        files: name === 'ember' ? emberFiles(version) : {},
      });
  }
  const netcode = {
    name: 'netcode',
    version: '0.3.0',
    dependencies: { bytepack: '', signals: '' },
    manifest: { description: 'Keeps game state in step', license: 'BSD' },
  };
  const repository = mirror.repository('github.com/example/netcode');
  const sha = repository.commit(libraryFiles(netcode));
  repository.commit({ 'README.md': 'Keeps game state in step.\n' }, 'Add a README');
  const source = {
    dependencies: ['bytepack', 'signals'],
    url: `gh://github.com/example/netcode#${sha}`,
    tail: `github/${sha}`,
  };
  return { 'haxe_libraries/netcode.hxml': pinText('netcode', '0.3.0', source) };
}

/** Makes the demo's projects. The first has a graph of libraries, a git history, and changes not yet committed. */
export async function createSample(sandbox: Sandbox): Promise<{ game: string; others: string[] }> {
  const netcodePin = await publishCatalogue(sandbox);
  const game = sandbox.project({ '.gitignore': '/bin\n' }, join('projects', 'lantern'));
  git(game, 'init', '--quiet');
  commit(game, 'Start the game', {
    '.haxerc': haxerc('4.2.5'),
    ...gameFiles(['ember', 'oldsound']),
    ...pins('ember', 'pixmap', 'signals', 'vecmath', 'bytepack', 'oldsound'),
  });
  git(game, 'tag', 'v0.1');
  commit(game, 'Load levels from tile maps', {
    ...gameFiles(['ember', 'oldsound', 'tilemap', 'tweens']),
    ...pins('tilemap', 'quickjson', 'macrokit', 'tweens'),
  });
  commit(game, 'Add tests', {
    'tests.hxml': '-cp tests\n-lib checkup\n-lib tilemap\n-main Main\n--interp\n',
    'tests/Main.hx': mainClass('Sys.println("Checked with " + Checkup.describe());'),
    ...pins('checkup'),
  });
  git(game, 'branch', 'single-player');
  commit(game, 'Play together, on Haxe 4.3', {
    '.haxerc': haxerc('4.3.6'),
    ...gameFiles(['ember', 'netcode', 'oldsound', 'tilemap', 'tweens']),
    ...netcodePin,
    ...pin('ember', '2.4.0'),
  });
  writeFiles(game, {
    ...gameFiles(['chime', 'ember', 'netcode', 'tilemap', 'tweens']),
    ...pins('chime'),
    ...pin('signals', '1.16.1'),
    'haxe_libraries/oldsound.hxml': null,
  });

  const server = sandbox.project(
    { ...appFiles('4.1.5', ['bytepack']), ...pins('bytepack') },
    join('projects', 'score-server'),
  );
  const editor = sandbox.project(
    { ...appFiles('4.3.6', ['vecmath']), ...pins('vecmath') },
    join('projects', 'level-editor'),
  );
  sandbox.open(game, editor, server);
  writeFiles(sandbox.haftHome, {
    'settings.json': JSON.stringify({ format: 1, lastProject: game }),
  });
  return { game, others: [editor, server] };
}
