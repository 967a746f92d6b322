import { join } from 'node:path';
import { HaftError } from '../../../shared/errors';
import { downloadKey, type Lockable, type LockEntry, lockName, parseLock } from '../../../shared/lock';
import type { Environment } from '../system/environment';
import { readText } from '../system/text';
import { projectVariable } from './scope';

export const lockFile = (project: string): string => join(project, lockName);

/** Every download looks at the lock, so the one that was read last is not parsed again. */
let lastRead: { text: string; entries: readonly LockEntry[] } | undefined;

/** Nothing if the project has no lock. */
export function readLock(project: string, text = readText(lockFile(project))): readonly LockEntry[] | undefined {
  if (text === undefined) return undefined;
  if (lastRead?.text !== text) lastRead = { text, entries: parseLock(text, lockFile(project)) };
  return lastRead.entries;
}

/** What a lock says that a download must hold. */
export interface Expectation {
  contents: string;
  file: string;
}

export function expectationIn(
  project: string,
  entries: readonly LockEntry[],
  wanted: Lockable,
): Expectation | undefined {
  const key = downloadKey(wanted);
  const entry = entries.find((other) => other.source === wanted.source && downloadKey(other) === key);
  return entry && { contents: entry.contents, file: lockFile(project) };
}

/** What a library's script downloads is held to the lock of the project that runs the script. */
export function expectationOf(
  env: Environment,
  project: string | undefined,
  wanted: Lockable,
): Expectation | undefined {
  for (const folder of [project, env[projectVariable]]) {
    const expectation = folder && expectationIn(folder, readLock(folder) ?? [], wanted);
    if (expectation) return expectation;
  }
  return undefined;
}

export const describeMismatch = (what: string, contents: string, { contents: locked, file }: Expectation): string =>
  `${what} does not hold what ${file} says: its SHA-256 begins with ${contents.slice(0, 12)}, not ${locked.slice(0, 12)}.`;

/** Refuses a download, by the name of its source, unless it holds what is expected. */
export function requireContents(source: string, contents: string, expected: Expectation | undefined): void {
  if (!expected || expected.contents === contents) return;
  throw new HaftError(
    'lock-mismatch',
    describeMismatch(source, contents, expected),
    'It was not installed. Find out why the source or the mirror has changed. To accept the change, delete its line from the lock, remove any earlier copy with `haft cache delete`, and run `haft lock`.',
  );
}
