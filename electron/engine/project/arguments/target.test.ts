import { join } from 'node:path';
import { expect } from 'vitest';
import { haxerc } from '../../../../e2e/support/samples';
import type { Sandbox } from '../../../../e2e/support/sandbox';
import { test } from '../../../../e2e/support/test';
import { openScope } from '../scope';
import { resolveArguments } from './resolve';
import type { Section } from './sections';
import { cppProgramOf, isTargetFlag, targetOf, writingInto } from './target';

function sectionOf(sandbox: Sandbox, hxml: string): Section {
  const folder = sandbox.project({ '.haxerc': haxerc('4.3.6'), 'build.hxml': hxml });
  return resolveArguments(openScope(sandbox.host(), folder), ['build.hxml'], folder)[0] as Section;
}

test("Haxe 5's custom target is a target, and its new flags take a value", ({ sandbox }) => {
  const section = sectionOf(sandbox, '-libcp\nextra.hxml\n--undefine\nx.hxml\n--custom-target go=bin/go\n-main Main');
  expect(targetOf(section)).toEqual({ platform: 'go', output: join(section.cwd, 'bin/go'), main: 'Main' });
  expect(section.options.filter(isTargetFlag).map((flag) => writingInto('aside', flag).value)).toEqual([
    `go=${join('aside', 'go')}`,
  ]);
  expect(targetOf(sectionOf(sandbox, '-custom go'))).toEqual({ platform: 'go' });
});

test.for([
  ['', 'Main'],
  ['--debug', 'Main-debug'],
  ['--debug\n-D HAXE_OUTPUT_FILE=puzzle', 'puzzle'],
  ['--debug\n-D HAXE_OUTPUT_PART=puzzle', 'puzzle-debug'],
])('with %j, hxcpp calls the program %s', ([flags, name], { sandbox }) => {
  expect(cppProgramOf(sectionOf(sandbox, `-main app.Main\n-cpp out\n${flags}`))).toBe(name);
});
