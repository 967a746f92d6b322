import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { type Files, writeFiles } from './files';
import { libraryFiles, pinText, type SampleLibrary } from './samples';
import type { Sandbox } from './sandbox';

/** Writes shell scripts that stand in for programs, and gives their folder. */
export function writeStubs(folder: string, scripts: Record<string, string>): string {
  for (const [name, body] of Object.entries(scripts)) {
    writeFiles(folder, { [name]: `#!/bin/sh\n${body}\n` });
    chmodSync(join(folder, name), 0o755);
  }
  return folder;
}

export const cachedRoot = (sandbox: Sandbox, name: string, version = '1.0.0'): string =>
  join(sandbox.cache, name, version, 'haxelib');

/** Puts a library in the cache, and gives its pin. One with a `main` gets its `@run` line. */
export function cachedLibrary(sandbox: Sandbox, library: Omit<SampleLibrary, 'version'>, moreLines = ''): Files {
  const { name, dependencies = {}, manifest } = library;
  writeFiles(cachedRoot(sandbox, name), libraryFiles({ ...library, version: '1.0.0' }));
  const run = manifest?.main ? `\n# @run: haxelib run-dir ${name} "\${HAXE_LIBCACHE}/${name}/1.0.0/haxelib"` : '';
  const pin = pinText(name, '1.0.0', { dependencies: Object.keys(dependencies) });
  return { [`haxe_libraries/${name}.hxml`]: `${pin}${run}\n${moreLines}` };
}

export const linesOf = ({ stdout }: { stdout: string }): string[] => stdout.trimEnd().split(/\r?\n/);
