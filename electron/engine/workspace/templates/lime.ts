import { escapeMarkup, lines, type Template, typeNameOf } from './template';

function projectFiles(name: string, library: string): Record<string, string> {
  const file = typeNameOf(name, 'Game');
  return {
    'project.xml': `<?xml version="1.0" encoding="utf-8"?>
<project>
	<meta title="${escapeMarkup(name)}" package="com.example.${file.toLowerCase()}" version="0.1.0" />
	<app main="Main" file="${file}" path="export" />
	<window width="800" height="600" fps="60" background="#1d2127" />
	<source path="source" />
	<assets path="assets" />
	<haxelib name="${library}" />
</project>
`,
    'assets/.gitkeep': '',
    '.gitignore': lines('/export', '/dump', '/project.xml.hxml'),
  };
}

export const flixel: Template = {
  libraries: ['flixel', 'openfl', 'lime'],
  files: (name) => ({
    ...projectFiles(name, 'flixel'),
    'source/Main.hx': `import flixel.FlxGame;
import openfl.display.Sprite;

class Main extends Sprite {
	public function new() {
		super();
		addChild(new FlxGame(800, 600, PlayState.new, 60, 60, true));
	}
}
`,
    'source/PlayState.hx': `import flixel.FlxG;
import flixel.FlxSprite;
import flixel.FlxState;
import flixel.text.FlxText;
import flixel.util.FlxColor;

/** Keep the ball in the air. */
class PlayState extends FlxState {
	static inline final PADDLE_SPEED = 520;

	var paddle:FlxSprite;
	var ball:FlxSprite;
	var label:FlxText;
	var score = 0;

	override function create() {
		super.create();
		bgColor = 0xff1d2127;

		paddle = new FlxSprite(0, FlxG.height - 40).makeGraphic(120, 14, FlxColor.WHITE);
		paddle.screenCenter(X);
		paddle.immovable = true;
		add(paddle);

		ball = new FlxSprite().makeGraphic(18, 18, 0xffee7a2f);
		ball.elasticity = 1;
		add(ball);

		label = new FlxText(0, 24, FlxG.width, "", 16);
		label.alignment = CENTER;
		add(label);

		serve();
	}

	override function update(elapsed:Float) {
		super.update(elapsed);

		paddle.velocity.x = 0;
		if (FlxG.keys.anyPressed([LEFT, A]) && paddle.x > 0)
			paddle.velocity.x = -PADDLE_SPEED;
		if (FlxG.keys.anyPressed([RIGHT, D]) && paddle.x + paddle.width < FlxG.width)
			paddle.velocity.x = PADDLE_SPEED;

		if (ball.x < 0)
			ball.velocity.x = Math.abs(ball.velocity.x);
		if (ball.x + ball.width > FlxG.width)
			ball.velocity.x = -Math.abs(ball.velocity.x);
		if (ball.y < 0)
			ball.velocity.y = Math.abs(ball.velocity.y);
		if (ball.y > FlxG.height)
			serve();

		if (FlxG.collide(ball, paddle))
			label.text = 'Score: \${++score}';
	}

	function serve() {
		score = 0;
		label.text = "Move with the arrow keys";
		ball.screenCenter();
		ball.velocity.set(FlxG.random.sign() * 220, -280);
	}
}
`,
  }),
};

export const openfl: Template = {
  libraries: ['openfl', 'lime'],
  files: (name) => ({
    ...projectFiles(name, 'openfl'),
    'source/Main.hx': `import openfl.Lib;
import openfl.display.Shape;
import openfl.display.Sprite;
import openfl.events.Event;

/** A ring of dots that ripples and turns. */
class Main extends Sprite {
	static inline final DOTS = 12;

	final dots:Array<Shape> = [];

	public function new() {
		super();
		for (index in 0...DOTS) {
			final dot = new Shape();
			dot.graphics.beginFill(0xee7a2f, (index + 1) / DOTS);
			dot.graphics.drawCircle(0, 0, 18);
			addChild(dot);
			dots.push(dot);
		}
		addEventListener(Event.ENTER_FRAME, onFrame);
	}

	function onFrame(_) {
		final seconds = Lib.getTimer() / 1000;
		for (index => dot in dots) {
			final angle = seconds + index * 2 * Math.PI / DOTS;
			final radius = 150 + 30 * Math.sin(3 * angle);
			dot.x = stage.stageWidth / 2 + radius * Math.cos(angle);
			dot.y = stage.stageHeight / 2 + radius * Math.sin(angle);
		}
	}
}
`,
  }),
};
