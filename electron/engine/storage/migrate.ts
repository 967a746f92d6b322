import { mkdirSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { orElse } from '../../../shared/errors';
import { writeAtomically } from '../system/atomic-write';
import { digestOf } from '../system/digest';
import { hashOf } from '../system/fnv';
import type { JsonObject } from '../system/json';
import { isJsonObject, readJsonIfValid } from '../system/json';
import { isFile, isFolder, namesIn, oneSpelling } from '../system/paths';
import { fromRoot } from '../system/shown-path';
import { readText } from '../system/text';
import { isAway, projectRecord, rememberProject } from './known-projects';
import type { Layout } from './layout';
import type { Owner } from './records';
import { defineRecord, recordsOf } from './records';

// Brings what Haft 0.1.0 stored into today's records. Each step can be repeated after a crash.

const storage = defineRecord({ name: 'storage', of: 'user', format: 2, isExpendable: true });

const plain = (name: string) => defineRecord({ name, of: 'project', format: name === 'choices' ? 2 : 1 });

function moveInto(folder: string, target: string): void {
  mkdirSync(target, { recursive: true });
  for (const name of namesIn(folder)) renameSync(join(folder, name), join(target, name));
  rmSync(folder, { recursive: true, force: true });
}

/** A folder of records named its project in `path`, and was off the list if it held `forgotten`. */
function migrateProjectFolder(layout: Layout, records: string): void {
  const path = readText(join(records, 'path'));
  if (!path) return;
  const project = { layout, folder: oneSpelling(path) };
  // One that had been deleted was off the list too. One whose whole disk is away may come back.
  const isDeleted = !isFolder(path) && !isAway(dirname(path));
  if (!isDeleted && !isFile(join(records, 'forgotten'))) rememberProject(project);
  migrateBuildsAndDrafts(project, path);
  for (const name of ['forgotten', 'lock-passed', 'lock-folders.json', 'cold', 'answers', 'path'])
    rmSync(join(records, name), { recursive: true, force: true });
  // On Windows it was named by whichever spelling of the path came first.
  if (records !== recordsOf(project)) moveInto(records, recordsOf(project));
}

/** They lay in two folders of their own, under the digest of the project's path. */
function migrateBuildsAndDrafts(project: Owner, path: string): void {
  const [builds = '', drafts = ''] = ['builds', 'drafts'].map((name) =>
    join(project.layout.haftHome, name, digestOf(path)),
  );
  for (const name of namesIn(builds)) {
    const [id, part] = name.split('.');
    const stored = readJsonIfValid(join(builds, name));
    if (stored) plain(part === 'log' ? 'logs' : 'builds').write(project, stored, id);
  }
  for (const name of namesIn(drafts)) {
    const stored = readJsonIfValid(join(drafts, name));
    if (stored) plain('drafts').write(project, stored, hashOf(fromRoot(path, String(stored.file))));
  }
  for (const folder of [builds, drafts]) rmSync(folder, { recursive: true, force: true });
}

/** The settings held the sidebar, and each project's choices and plugins. */
function migrateSettings(layout: Layout): void {
  const file = join(layout.haftHome, 'settings.json');
  const { projects, buildChoices, buildPlugins, ...rest } = readJsonIfValid(file) ?? {};
  if (!(projects || buildChoices || buildPlugins) || Number(rest.format) > 1) return;
  const at = (path: unknown) => ({ layout, folder: oneSpelling(String(path)) });
  const choose = (path: unknown, changes: (choices: JsonObject) => unknown) => {
    const choices = plain('choices').read(at(path)) ?? {};
    plain('choices').write(at(path), Object.assign(choices, changes(choices as JsonObject)));
  };
  for (const [openedAt, path] of [projects ?? []].flat().entries()) {
    projectRecord.write(at(path), { path: at(path).folder, openedAt });
    migrateBuildsAndDrafts(at(path), String(path));
  }
  for (const [path, choices] of Object.entries(buildChoices ?? {})) choose(path, () => choices);
  const plugins = [buildPlugins].flat().filter(isJsonObject);
  for (const { project } of plugins)
    choose(project, () => ({ plugins: plugins.filter((other) => other.project === project) }));
  writeAtomically(file, `${JSON.stringify(rest, null, 2)}\n`);
}

/** A tool's record lay in no subfolder, and an unfinished script was marked by an empty file. */
function migrateCache({ toolRecords, cacheRecords }: Layout): void {
  for (const name of namesIn(toolRecords).filter((entry) => /^(haxe|neko)-.*\.json$/.test(entry))) {
    mkdirSync(join(toolRecords, 'contents'), { recursive: true });
    renameSync(join(toolRecords, name), join(toolRecords, 'contents', name.replace(/^\w+-/, '')));
  }
  const marks = join(cacheRecords, 'pending');
  for (const name of namesIn(marks)) {
    writeAtomically(join(cacheRecords, 'scripts', `${name}.json`), '{"format":1}\n');
    rmSync(join(marks, name));
  }
}

/** Every start of Haft calls this. What cannot be changed now, as in a read-only home, is left for a later one. */
export function migrateStorage(layout: Layout): void {
  orElse(() => migrateCache(layout), undefined);
  orElse(() => {
    if (!storage.read({ layout })) {
      for (const name of namesIn(layout.projectRecords))
        migrateProjectFolder(layout, join(layout.projectRecords, name));
      storage.write({ layout }, {});
    }
    migrateSettings(layout);
  }, undefined);
}
