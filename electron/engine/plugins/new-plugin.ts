import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { HaftError } from '../../../shared/errors';
import { ensureCompiler } from '../install/toolchain';
import { resolveArguments } from '../project/arguments/resolve';
import type { Scope } from '../project/scope';
import type { Context } from '../storage/context';
import { isFile, isReallyInside } from '../system/paths';
import { captureProcess } from '../system/process';
import { readText } from '../system/text';
import { compilerCommand } from '../toolchain/compiler';
import { locateCompiler } from '../toolchain/locate';
import { shippedSources } from './host';

const interfaceFile = 'haft/BuildPlugin.hx';

const sourceOf = (name: string) => `import haft.BuildPlugin;

class ${name} implements BuildPlugin {
	public function new() {}

	public function beforeBuild(build:Build):Void {
		Sys.println("${name}: building " + haxe.io.Path.withoutDirectory(build.file) + " with Haxe " + build.haxe);
	}

	public function afterBuild(build:Build, succeeded:Bool):Void {
		Sys.println("${name}: the build " + (succeeded ? "succeeded" : "failed"));
	}
}
`;

/** Writes a build plugin with its hxml, and compiles it. It gives the files that it made, and overwrites none. */
export async function createPlugin(context: Context, unsettled: Scope, name: string, signal: AbortSignal) {
  const { host } = context;
  const refuse = (cause: string, hint: string) => new HaftError('bad-name', `${JSON.stringify(name)} ${cause}.`, hint);
  if (!/^[A-Z]\w{0,99}$/.test(name))
    throw refuse('is not a class name', 'Start it with a capital letter, and use only letters, digits and _.');
  const scope = await ensureCompiler(context, unsettled, { signal });
  if (/^Build(Plugin)?$/.test(name) || isFile(join(locateCompiler(host, scope).folder, 'std', `${name}.hx`)))
    throw refuse('is the name of a type that the plugin needs', 'Choose another name.');
  const [hxml, module] = [`plugins/${name}.hxml`, `plugins/${name}.n`];
  const files = {
    [`plugins/src/${name}.hx`]: sourceOf(name),
    [hxml]: `-cp plugins/src\n${name}\n-neko ${module}\n`,
  };
  const shared = `plugins/src/${interfaceFile}`;
  if (!isFile(join(scope.folder, shared)))
    files[shared] = readText(join(shippedSources(context, 'api'), interfaceFile)) ?? '';
  const made = [...Object.keys(files), module];
  for (const path of made.map((file) => join(scope.folder, file))) {
    if (isFile(path)) throw new HaftError('file-exists', `${path} already exists.`, 'Choose another name.');
    if (!isReallyInside(scope.folder, path))
      throw new HaftError('outside-project', `${path} leads out of the project.`, 'Replace the link with a folder.');
  }
  for (const [file, text] of Object.entries(files)) {
    await mkdir(dirname(join(scope.folder, file)), { recursive: true });
    await writeFile(join(scope.folder, file), text, { flag: 'wx' });
  }
  for (const section of resolveArguments(scope, [hxml], scope.folder)) {
    const { status, stderr } = await captureProcess(host, compilerCommand(host, scope, [section]), { signal });
    if (status !== 0)
      throw new HaftError(
        'plugin-failed',
        `${hxml} was written, but did not build: ${stderr.trim()}`,
        'Mend it, then build that file.',
      );
  }
  return made;
}
