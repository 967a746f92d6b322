import { execFileSync } from 'node:child_process';
import { type Files, git, writeFiles } from './files';
import { classOf, libraryFiles, mainClass, type SampleLibrary } from './samples';
import type { Sandbox } from './sandbox';

/** Commits everything in a folder at noon of a day. */
export function commitOn(day: string, folder: string, files: Files = {}): void {
  git(writeFiles(folder, files), 'init', '--quiet');
  git(folder, 'add', '--all');
  const env = { ...process.env, GIT_AUTHOR_DATE: `${day}T12:00:00Z`, GIT_COMMITTER_DATE: `${day}T12:00:00Z` };
  const identity = ['-c', 'user.name=Sample', '-c', 'user.email=sample@example.invalid'];
  execFileSync('git', [...identity, 'commit', '--quiet', '--allow-empty', '--message', day], { cwd: folder, env });
}

const withClass = (name: string, version: string, body: string): SampleLibrary => ({
  ...{ name, version, manifest: { url: `https://github.com/o/${name}` } },
  files: { [`src/${classOf(name)}.hx`]: `class ${classOf(name)} { ${body} }` },
});
const engine = (version: string, ...fields: string[]) =>
  withClass(
    'engine',
    version,
    fields.map((field) => `public static function ${field}() return "engine ${version}";`).join(' '),
  );
const widgets = (version: string, field: string) => ({
  ...withClass(
    'widgets',
    version,
    `public static function draw() return "widgets ${version} on " + Engine.${field}();`,
  ),
  dependencies: { engine: '' },
});

/** engine loses `first` in 1.5.0 and `old` in 2.0.0. Only its repository ever had `brief`. widgets follows it. */
export async function publishHistory(sandbox: Sandbox): Promise<void> {
  const { mirror } = sandbox;
  sandbox.installHaxe('4.1.5', '4.2.5', '4.3.6');
  const releases = {
    '2020-06-01': engine('1.0.0', 'first', 'old'),
    '2020-07-01': widgets('1.0.0', 'old'),
    '2022-01-10': engine('1.5.0', 'old'),
    '2024-09-10': engine('2.0.0', 'fresh'),
    '2024-09-12': widgets('2.0.0', 'fresh'),
  };
  for (const [day, library] of Object.entries(releases)) await mirror.publish({ ...library, day });
  const { folder } = mirror.repository('github.com/o/engine');
  const commits = {
    '2022-01-10': engine('1.5.0', 'old'),
    '2022-06-01': engine('1.5.0', 'old', 'brief'),
    '2022-12-01': engine('1.5.0', 'old'),
    '2024-09-10': engine('2.0.0', 'fresh'),
  };
  for (const [day, library] of Object.entries(commits)) commitOn(day, folder, libraryFiles(library));
}

export const printing = (lines: string, expression: string): Files => ({
  'build.hxml': `${lines}\n-main Main\n--interp\n`,
  'Main.hx': mainClass(`Sys.println(${expression});`),
});

export const oldGame = printing('-lib widgets', 'Widgets.draw() + ", " + Engine.old()');

/** A checkout with no pins, whose code last changed on that day. */
export function leftOn(sandbox: Sandbox, day: string, files: Files, name?: string): string {
  const project = sandbox.project(files, name);
  commitOn(day, project);
  return project;
}
