import { rmSync } from 'node:fs';
import { isAbsolute, join, relative } from 'node:path';
import { orElse } from '../../../shared/errors';
import { writeAtomically } from '../system/atomic-write';
import type { JsonObject } from '../system/json';
import { readJsonIfValid } from '../system/json';
import { entriesOf, isFile, isInside, namesIn } from '../system/paths';
import { walk } from '../system/walk';
import type { Layout } from './layout';
import type { Owner } from './records';
import { defineRecord, recordsOf } from './records';

/** A project that was opened, scanned or used. A prune spares what it needs. */
export interface KnownProject {
  path: string;
  /** When it joined the window's sidebar, if it is there. */
  openedAt?: number;
}

const parse = ({ path, openedAt }: JsonObject): KnownProject | undefined =>
  typeof path === 'string' ? { path, openedAt: typeof openedAt === 'number' ? openedAt : undefined } : undefined;

export const projectRecord = defineRecord({ name: 'project', of: 'project', format: 1, parse });

export function knownProjects({ projectRecords }: Layout): KnownProject[] {
  return namesIn(projectRecords).flatMap(
    (name) => parse(readJsonIfValid(join(projectRecords, name, 'project.json')) ?? {}) ?? [],
  );
}

/** The sidebar's projects, in its order. */
export const openedProjects = (layout: Layout): string[] =>
  knownProjects(layout)
    .filter(({ openedAt }) => openedAt !== undefined)
    .sort((a, b) => Number(a.openedAt) - Number(b.openedAt))
    .map(({ path }) => path);

export function rememberProject(project: Owner): void {
  // A read-only home must not stop a build.
  if (!isFile(projectRecord.file(project)))
    orElse(() => projectRecord.write(project, { path: project.folder }), undefined);
}

/** Gone, unreadable or empty, as the mount point of a disk that is not there is. */
export const isAway = (project: string): boolean => entriesOf(project).length === 0;

/** For a new project, which must not inherit the records of one that was in its folder before. */
export function startRecordsAnew(project: Owner): void {
  const openedAt = projectRecord.read(project)?.openedAt;
  rmSync(recordsOf(project), { recursive: true, force: true });
  projectRecord.write(project, { path: project.folder, openedAt });
}

/** Gives a project's records to the folder that it has moved to, along with the paths that they hold. */
export function moveRecords(from: Owner, to: Owner): void {
  const [old, current] = [recordsOf(from), recordsOf(to)];
  const moved = (key: string, value: unknown) => {
    if (typeof value !== 'string' || !['path', 'project', 'file', 'choice'].includes(key) || !isAbsolute(value))
      return value;
    if (isInside(old, value)) return join(current, relative(old, value));
    return isInside(from.folder, value) ? join(to.folder, relative(from.folder, value)) : value;
  };
  for (const file of walk(old, { enters: () => true, takes: (name) => name.endsWith('.json') }).files)
    writeAtomically(join(current, relative(old, file)), JSON.stringify(readJsonIfValid(file) ?? {}, moved), {
      mode: 0o600,
    });
  rmSync(old, { recursive: true, force: true });
}
