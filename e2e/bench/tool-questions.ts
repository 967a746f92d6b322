import { delimiter, join } from 'node:path';
import { unpackedFolder } from '../setup/toolchains';
import { pinStandIn } from '../support/builds';
import { type Files, writeFiles } from '../support/files';
import { haftScript } from '../support/places';
import { haxerc, libraryFiles, mainClass, pinText } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { timed } from './commands';
import { heading, mediansOf, ms, report } from './measure';

const names = ['engine', 'display', 'platform', 'native'];

/** It asks as Lime does, with no shell, and fails on a wrong answer. */
const askingTool = mainClass(`for (index in 0...14) {
			var name = ${JSON.stringify(names)}[index % ${names.length}];
			var process = new sys.io.Process("haxelib", ["path", name]);
			if (process.stdout.readAll().toString().indexOf('-D $name=1.0.0') < 0 || process.exitCode() != 0) Sys.exit(1);
			process.close();
		}`);

export async function besideHaxelib(sandbox: Sandbox): Promise<void> {
  const pins: Files = { '.haxerc': haxerc('4.3.6') };
  const repository = join(sandbox.root, 'repository');
  for (const name of names) {
    const folder = writeFiles(join(sandbox.cache, name, '1.0.0', 'haxelib'), libraryFiles({ name, version: '1.0.0' }));
    pins[`haxe_libraries/${name}.hxml`] = pinText(name, '1.0.0');
    writeFiles(repository, { [`${name}/.dev`]: folder });
  }
  const project = sandbox.project(pins);
  writeFiles(repository, { 'tool/.dev': await pinStandIn(sandbox, project, 'tool', askingTool) });
  const [compiler, neko] = ['haxe-4.3.6', 'neko'].map((name) => join(unpackedFolder, name));
  const env = {
    PATH: [compiler, neko, sandbox.env.PATH].join(delimiter),
    HAXELIB_PATH: repository,
    NEKOPATH: neko,
    LD_LIBRARY_PATH: neko,
  };
  const [plain, haft] = await mediansOf(15, [
    timed(sandbox, project, [join(compiler, 'haxelib'), 'run', 'tool'], env),
    timed(sandbox, project, [process.execPath, haftScript, 'haxelib', 'run', 'tool']),
  ]);
  heading('Work', 'haxelib', 'Haft', 'Ratio');
  const work = "A library's tool, started by `haxelib run`, asks `haxelib path` 14 times";
  report(haft / plain <= 0.6, work, ms(plain), ms(haft), `${(haft / plain).toFixed(2)} of its time`, '0.6 at most');
}
