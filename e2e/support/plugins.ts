import { join } from 'node:path';
import { type Files, writeFiles } from './files';
import { appFiles } from './samples';
import type { Sandbox } from './sandbox';

/** Builds a module in a folder of its own, apart from the project and from any host. */
export async function buildPlugin(sandbox: Sandbox, project: string, name: string, sources: Files): Promise<void> {
  const folder = writeFiles(join(sandbox.root, `${name} sources`), sources);
  const classes = Object.keys(sources).map((file) => file.replace(/\.hx$/, '').replaceAll('/', '.'));
  await sandbox.haftOk(project, ['haxe', '-cp', folder, ...classes, '-neko', `plugins/${name}.n`]);
}

export const speak = (members = 'function speak(to:String):String;'): string =>
  `package zoo;\ninterface Speak { ${members} }`;

/** A project with two modules: one reaches `zoo.Speak` through a superclass, the other through a sub-interface. */
export async function zooProject(sandbox: Sandbox, version = '4.3.6'): Promise<string> {
  sandbox.installHaxe(version);
  const project = sandbox.project(appFiles(version));
  await buildPlugin(sandbox, project, 'cats', {
    'zoo/Speak.hx': speak(),
    'zoo/cats/Cat.hx': `package zoo.cats;
      class Cat implements zoo.Speak {
        var name:String;
        public function new(name:String) this.name = name;
        public function speak(to:String) { Sys.println("clearing throat"); return name + " purrs at " + to.toUpperCase(); }
      }`,
    'zoo/cats/Lion.hx': 'package zoo.cats; class Lion extends Cat { public function new() super("Léo"); }',
  });
  await buildPlugin(sandbox, project, 'birds', {
    'zoo/Speak.hx': speak(),
    'zoo/Sing.hx': 'package zoo; interface Sing extends Speak { function sing():Void; }',
    'Lark.hx': `enum Mood { Calm; Loud(level:Int); }
      class Lark implements zoo.Sing {
        public function new() {}
        public function speak(to:String) return "tweet " + to;
        public function sing() throw "hoarse";
      }
      class Tools {
        public static function echo(value:Dynamic) return haxe.Json.parse(haxe.Json.stringify(value));
        public static function kinds() {
          var loop:Dynamic = {};
          loop.self = loop;
          return {map: ["a" => 1.5], moods: [Calm, Loud(3)], loop: loop, big: 2000000000};
        }
      }`,
  });
  return project;
}
