import { basename } from 'node:path';
import type { TestChoices } from '../../../../shared/contract/release';
import { HaftError, orElse } from '../../../../shared/errors';
import { listSome } from '../../../../shared/format';
import type { ProjectFile } from '../../../../shared/project-file';
import { projectFileName } from '../../../../shared/project-file';
import { allBuildFiles, findBuildFile } from '../../build/choice/modes';
import { listedBuildFile, selectConfiguration } from '../../build/choice/select';
import type { ChosenBuild } from '../../build/order';
import { describe, describeProject } from '../../formats';
import { readingOf } from '../../graph/pins/reading';
import { readProjectFile } from '../../project/project-file';
import { placeOf } from '../../project/scope';
import type { Context } from '../../storage/context';
import { namesIn } from '../../system/paths';
import { fromRoot } from '../../system/shown-path';

const suiteName = /^(run[-_]?|unit[-_]?)?(tests?|specs?)\.hxml$/i;
const testLibrary = /^(utest|buddy|munit|tink_unittest|tink_testrunner|hexunit|ok)$/i;
const looksLikeTests = (path: string) => /(^|[/_.-])(unit|run)?(test|spec)s?([/_.-])/i.test(path);

const hxmlFilesOf = (context: Context, project: string) => {
  const reading = readingOf(placeOf(context, project), context.host.platform);
  const files = allBuildFiles(project).filter((path) => path.endsWith('.hxml') && looksLikeTests(path));
  return describeProject(reading, files).map(({ file }) => fromRoot(project, file));
};

/** A small library often has one build file, which runs its tests. */
function buildThatTests(context: Context, project: string): string | undefined {
  const { file, cwd } = orElse(() => findBuildFile(context, project), undefined) ?? {};
  if (!file || !cwd) return undefined;
  const { libraries } = describe(readingOf(placeOf(context, project), context.host.platform), { file, cwd });
  return libraries.some(({ name }) => testLibrary.test(name)) ? fromRoot(project, file) : undefined;
}

/** A quick guess, which searches no subfolder. */
export function mayHaveTests(project: string): boolean {
  const { tests = [], configurations = {} } = orElse(() => readProjectFile(project), {} as ProjectFile);
  const names = [...namesIn(project), ...Object.keys(configurations)];
  return (
    tests.length > 0 ||
    names.some((name) => /^(test|spec)s?$/i.test(name) || (name.endsWith('.hxml') && looksLikeTests(name)))
  );
}

/** It runs nothing. */
export function testChoicesOf(context: Context, project: string): TestChoices {
  const { tests, configurations = {} } = readProjectFile(project);
  const found = hxmlFilesOf(context, project);
  const named = ['test', 'tests'].find((name) => Object.hasOwn(configurations, name));
  const atRoot = namesIn(project).filter((name) => suiteName.test(name));
  const below = found.filter((path) => /^(test|spec)s?\/[^/]+$/i.test(path) && suiteName.test(basename(path)));
  const suites =
    [tests ?? [], named ? [named] : [], atRoot, below, found.length === 1 ? found : []].find(
      ({ length }) => length > 0,
    ) ?? [buildThatTests(context, project) ?? []].flat();
  return { suites, others: found.filter((path) => !suites.includes(path)) };
}

/** A name in haft.json's `tests` is a configuration's, or else a file's. */
export function suiteNamed(context: Context, project: string, name: string): ChosenBuild {
  const isFileName = /\.\w+$/.test(name) && !Object.hasOwn(readProjectFile(project).configurations ?? {}, name);
  return isFileName ? listedBuildFile(context, project, name, 'tests') : selectConfiguration(context, project, name);
}

export function usualSuites(context: Context, project: string): ChosenBuild[] {
  const { suites, others } = testChoicesOf(context, project);
  if (suites.length > 0) return suites.map((name) => suiteNamed(context, project, name));
  throw new HaftError(
    'no-tests',
    `${project} has no tests.hxml${others.length > 0 ? `, but has ${listSome(others)}` : ''}.`,
    `${others.length > 0 ? 'Name the one to run' : 'Add one'}, or list the suites under "tests" in ${projectFileName}.`,
  );
}
