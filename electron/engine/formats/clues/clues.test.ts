import { expect } from 'vitest';
import { test } from '../../../../e2e/support/test';
import { cluesOf } from '.';

const fork = 'https://github.com/o/fork';

test.for([
  [
    '.hxpkg',
    `[{"profile":"default","pkgs":[{"name":"a","link":"${fork}/","branch":"dev"},{"name":"b","version":"1.0.0"}]}]`,
    `a git:${fork}#dev, b 1.0.0`,
  ],
  [
    '.hxpkg',
    '\ufeff[{"name":"a","version":"1.0.0","dependencies":[{"name":"b","version":"2.0.0"}]}]',
    'a 1.0.0, b 2.0.0',
  ],
  [
    'libs.xml',
    `<libraries><git name="a" url="${fork}" ref="x"/><!-- <lib name="c"/> --><lib name="b" version="1.0.0"/></libraries>`,
    `a git:${fork}#x, b 1.0.0`,
  ],
  ['package.json', '{"haxeDependencies":{"haxe":"4.2.5","haxelib":"3.3.0","a":"1.0.0"}}', 'haxe 4.2.5, a 1.0.0'],
  ['setup.hxml', `--cmd haxelib --always git a ${fork} dev\n#--cmd haxelib install b 1.0.0`, `a git:${fork}#dev`],
  [
    'setup/win.bat',
    `@echo off\r\nrem haxelib set a 0.1.0\r\nhaxelib install a 1.0.0 > nul\r\nhaxelib set a 1.1.0 --quiet\r\n`,
    'a 1.1.0, a 1.0.0',
  ],
  [
    'setup.sh',
    `haxelib install a 1.0.0 && haxelib git b "${fork}" # the fork\nhaxelib git c ${fork} $REF\nhaxelib install all`,
    `b git:${fork}, a 1.0.0`,
  ],
  [
    '.github/workflows/ci.yml',
    'jobs:\n  a:\n    strategy: {matrix: {haxe: [4.1.5, latest, "4.2.5"]}}\n    steps:\n      - run: haxelib install a 1.0.0',
    'haxe 4.2.5, haxe 4.1.5, a 1.0.0',
  ],
  ['.github/workflows/ci.yml', ': [ not yaml\nhaxelib install a 1.0.0', 'a 1.0.0'],
  [
    'README.md',
    `Do \`haxelib git a ${fork}\` and wait.\n\n    $ haxelib install b 1.0.0\n\nWe say haxelib git c ${fork} in passing.`,
    `a git:${fork}, b 1.0.0`,
  ],
  ['res/world.ldtk', '{ "jsonVersion": "1.1.3" }', 'ldtk-haxe-api 1.1.*'],
  ['notes.txt', 'haxelib install a 1.0.0', ''],
])('%s: %s', ([file, text, expected], { sandbox }) => {
  const project = sandbox.project({
    [file]: text,
    'vendor/x/haxelib.json': '{}',
    'vendor/x/setup.sh': 'haxelib install x 1.0.0',
  });
  expect(
    cluesOf(project, [])
      .map(({ name, version }) => `${name} ${version}`)
      .join(', '),
  ).toBe(expected);
});
