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
    // Watch and the window go on until they are stopped, which here is once they have printed their address.
    haft: `case $1 in watch|open)
        '${process.execPath}' '${haftScript}' "$@" $([ $1 = open ] && echo --browser) >"$HOME/said" 2>&1 &
        until grep -q http:// "$HOME/said"; do kill -0 $! || exit 1; sleep 0.1; done
        kill $!; wait; exec cat "$HOME/said";;
      esac
      exec '${process.execPath}' '${haftScript}' "$@"`,
    make: 'haxe --version',
  });
  // The shims' folder comes early, or `haft doctor` would object to a Haxe that this machine has.
  const env = { PATH: [bin, join(sandbox.home, '.local', 'bin'), sandbox.env.PATH].join(delimiter), SHELL: '/bin/sh' };
  const { code, stdout, stderr } = await sandbox.run('sh', ['-exc', lines.join('\n')], { cwd, env, input });
  expect(code, stderr).toBe(0);
  return stdout + stderr;
}
