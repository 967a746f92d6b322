import { escapeMarkup, lines, type Template } from './template';

const sources = {
  'src/Main.hx': `/** A square that spins, and follows the mouse. */
class Main extends hxd.App {
	var square:h2d.Bitmap;

	static function main() {
		hxd.Res.initEmbed();
		new Main();
	}

	override function init() {
		engine.backgroundColor = 0xff1d2127;
		square = new h2d.Bitmap(h2d.Tile.fromColor(0xee7a2f, 120, 120).center(), s2d);
		square.setPosition(s2d.width / 2, s2d.height / 2);

		final label = new h2d.Text(hxd.res.DefaultFont.get(), s2d);
		label.text = "Hold the mouse button to move the square";
		label.setPosition(20, 20);
		label.setScale(2);
	}

	override function update(seconds:Float) {
		square.rotation += seconds;
		if (hxd.Key.isDown(hxd.Key.MOUSE_LEFT)) {
			square.x = hxd.Math.lerp(square.x, s2d.mouseX, 0.1);
			square.y = hxd.Math.lerp(square.y, s2d.mouseY, 0.1);
		}
	}
}
`,
  'res/.gitkeep': '',
  '.gitignore': lines('/bin', '/dump', '/res/.tmp'),
};

export const heaps: Template = {
  libraries: ['heaps'],
  files: (name) => ({
    ...sources,
    'build.hxml': lines('-cp src', '-lib heaps', '-main Main', '-js bin/game.js'),
    'index.html': `<!doctype html>
<meta charset="utf-8">
<title>${escapeMarkup(name)}</title>
<body style="margin: 0; overflow: hidden; background: #1d2127">
<canvas id="webgl" style="width: 100vw; height: 100vh"></canvas>
<script src="bin/game.js"></script>
`,
  }),
};

export const heapsOnHashLink: Template = {
  libraries: ['heaps', 'hlsdl'],
  // Heaps 2.1 needs this class, which came to format after its version 3.8.0.
  remedies: (textOf) =>
    textOf('heaps', 'hxd/Pixels.hx')?.includes('format.hl.Native') && !textOf('format', 'format/hl/Native.hx')
      ? ['gh:HaxeFoundation/format']
      : [],
  files: () => ({
    ...sources,
    'build.hxml': lines('-cp src', '-lib heaps', '-lib hlsdl', '-main Main', '-hl bin/game.hl'),
  }),
};
