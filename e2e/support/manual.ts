import { delimiter, join } from 'node:path';
import { expect } from 'vitest';
import { read } from './files';
import { checkout, haftScript } from './places';
import type { Sandbox } from './sandbox';
import { writeStubs } from './shims';

export const blocksOf = (page: string, language: string): string[] =>
  [...read(checkout, page).matchAll(/^```(\w+)\n(.*?)^```$/gms)].flatMap(([, name, text = '']) =>
    name === language ? text : [],
  );

/** Runs a page's shell examples in order, but for npm's lines, and gives all that they print. Any failure is fatal. */
export async function runExamples(sandbox: Sandbox, page: string, cwd: string, input = ''): Promise<string> {
  const lines = blocksOf(page, 'sh').flatMap((block) => block.split('\n').filter((line) => !line.startsWith('npm ')));
  const bin = writeStubs(join(sandbox.root, 'bin'), {
    haft: `exec '${process.execPath}' '${haftScript}' "$@"`,
    make: 'haxe --version',
  });
  // The shims' folder comes early, or `haft doctor` would object to a Haxe that this machine has.
  const env = { PATH: [bin, join(sandbox.home, '.local', 'bin'), sandbox.env.PATH].join(delimiter), SHELL: '/bin/sh' };
  const { code, stdout, stderr } = await sandbox.run('sh', ['-exc', lines.join('\n')], { cwd, env, input });
  expect(code, stderr).toBe(0);
  return stdout + stderr;
}
