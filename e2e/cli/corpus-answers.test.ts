import { readdirSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { read } from '../support/files';
import { corpusFolder } from '../support/places';
import { hasCorpus, test } from '../support/test';

type Answer = string[] | { error: string };

/** `respell` gives the same question in words that lix gets right, as the other recorded answers show. */
interface Fault {
  reason: string;
  respell(recorded: Answer, file: string): string[];
}

const longLibraryFlag: Fault = {
  reason: 'lix leaves --library unresolved',
  respell: (recorded) => (recorded as string[]).map((word) => (word === '--library' ? '-lib' : word)),
};

const versionedLibrary: Fault = {
  reason: 'lix looks for a file named NAME:VERSION.hxml, even when the pin has that version',
  respell: (_, file) => [...read(file).matchAll(/^-lib ([^:]+)/gm)].flatMap(([, name = '']) => ['-lib', name]),
};

const faults: Record<string, Fault> = {
  'Lightstreamer--Lightstreamer-lib-client-haxe build.cpp.hxml': longLibraryFlag,
  'Lightstreamer--Lightstreamer-lib-client-haxe build.cpp.vscode.hxml': longLibraryFlag,
  'Lightstreamer--Lightstreamer-lib-client-haxe build.node.hxml': longLibraryFlag,
  'cedx--webstorage.hx build.hxml': longLibraryFlag,
  'cedx--webstorage.hx scripts.hxml': longLibraryFlag,
  'cedx--webstorage.hx test.hxml': longLibraryFlag,
  'vshaxe--vshaxe install.hxml': versionedLibrary,
};

test.skipIf(!hasCorpus)("resolve-args gives lix's 279 recorded answers on real projects", async ({ sandbox }) => {
  const expected: Record<string, Answer> = {};
  const actual: Record<string, Answer> = {};
  for (const name of readdirSync(join(corpusFolder, 'lix'))) {
    const project = realpathSync(join(corpusFolder, 'lix', name));
    const ask = async (args: string[]): Promise<Answer> => {
      const { code, stdout } = await sandbox.haft(project, ['haxe', '--run', 'resolve-args', ...args]);
      const lines = stdout.replaceAll(sandbox.cache, '<LIBCACHE>').replaceAll(project, '<SCOPE>').split('\n');
      return code === 0 ? lines.slice(0, -1) : { error: lines[0] ?? '' };
    };
    // lix's own scope folder ends in a slash.
    const text = readFileSync(join(project, 'expected.json'), 'utf8').replaceAll('<SCOPE>//', '<SCOPE>/');
    const recorded: Record<'libs' | 'hxml', Record<string, Answer>> = JSON.parse(text);
    const questions = [
      ...Object.entries(recorded.libs).map(([library, answer]) => ({ args: ['-lib', library], answer })),
      ...Object.entries(recorded.hxml).map(([file, answer]) => ({ args: [file], answer })),
    ];
    const asked = questions.map(async ({ args, answer }) => {
      const key = `${name} ${args.join(' ')}`;
      const fault = faults[key];
      actual[key] = await ask(args);
      expected[key] = fault ? await ask(fault.respell(answer, join(project, ...args))) : answer;
      if (fault) expect(actual[key], fault.reason).toContain('-cp');
      if (fault) expect(actual[key], fault.reason).not.toEqual(answer);
    });
    await Promise.all(asked);
  }
  expect(actual).toEqual(expected);
  expect(Object.keys(actual)).toHaveLength(279);
  expect(sandbox.mirror.asked()).toEqual([]);
});
