import { HaftError } from './errors';
import { byCodeUnit } from './format';
import { splitLines } from './hxml';

export const lockName = 'haft.lock';

export const lockKinds = ['haxe', 'neko', 'library'] as const;

/** Something that can be locked. */
export interface Lockable {
  kind: (typeof lockKinds)[number];
  /** A pin's name, or a tool's version. */
  name: string;
  /** A library's address, without credentials, or the system that a tool was built for. */
  source: string;
  /** The pin whose script downloads it, where the project does not pin it itself. */
  owner?: string;
}

export interface LockEntry extends Lockable {
  /** The SHA-256 of its files, in hexadecimal. */
  contents: string;
}

const format = 1;
const heading = '# What the pins of this project hold. Commit this file; `haft lock` keeps it.';
const conflictMarker = /^(<{7}|>{7}|={7}|\|{7})( |$)/;
const wordPattern = /"(?:[^"\\]|\\.)*"|\S+/g;

export const titleOf = ({ kind, name }: Lockable): string =>
  kind === 'library' ? name : `${kind === 'haxe' ? 'Haxe' : 'Neko'} ${name}`;

/** Equal for two that stand for the same download, whichever pin asks for it. */
export const downloadKey = ({ kind, name, source }: Lockable): string =>
  JSON.stringify([kind, kind === 'library' ? '' : name, source]);

/** Equal for two that would have the same line. */
export const lineKey = ({ owner, kind, name, source }: Lockable): string =>
  [owner?.toLowerCase() ?? '', lockKinds.indexOf(kind), name.toLowerCase(), source].join('\0');

const quoted = (word: string) => (/^[^\s"\p{C}]+$/u.test(word) ? word : JSON.stringify(word));

/** One line for each entry. The blank lines let git merge changes to two neighbours. */
export function formatLock(entries: readonly LockEntry[], lineEnd = '\n'): string {
  const sorted = [...new Map(entries.map((entry) => [lineKey(entry), entry]))].sort(([a], [b]) => byCodeUnit(a, b));
  const lines = sorted.map(([, { kind, name, source, contents, owner }]) =>
    [kind, name, source, `sha256:${contents}`, ...(owner === undefined ? [] : ['for', owner])].map(quoted).join(' '),
  );
  return [heading, [`format ${format}`, ...lines].join(lineEnd + lineEnd), ''].join(lineEnd);
}

function wordsOf(line: string): string[] {
  try {
    return (line.match(wordPattern) ?? []).map((word) => (word.startsWith('"') ? String(JSON.parse(word)) : word));
  } catch {
    return [];
  }
}

function entryOf(line: string): LockEntry | undefined {
  const [word, name = '', source = '', hash = '', ...rest] = wordsOf(line);
  const kind = lockKinds.find((known) => known === word);
  const contents = /^sha256:([0-9a-f]{64})$/i.exec(hash)?.[1]?.toLowerCase();
  if (!kind || !contents) return undefined;
  if (rest.length === 0) return { kind, name, source, contents };
  return rest.length === 2 && rest[0] === 'for' ? { kind, name, source, contents, owner: rest[1] } : undefined;
}

const badLock = (message: string, hint = 'Restore it from git, or delete it and run `haft lock`.') =>
  new HaftError('bad-lock', message, hint);

/** With `takesBothSides`, a merge conflict gives the entries of both sides. */
export function parseLock(text: string, file: string, { takesBothSides = false } = {}): LockEntry[] {
  const lines = splitLines(text).map((line) => line.trim());
  const conflict = lines.findIndex((line) => conflictMarker.test(line));
  if (conflict >= 0 && !takesBothSides) {
    const hint = 'Resolve any conflicts in the pins, then run `haft lock`, which keeps the right lines of both sides.';
    throw new HaftError('lock-conflict', `${file}:${conflict + 1} has an unresolved merge conflict.`, hint);
  }
  const entries: LockEntry[] = [];
  const seen = new Map<string, { contents: string; number: number }>();
  let hasFormat = false;
  for (const [index, line] of lines.entries()) {
    if (line === '' || line.startsWith('#') || conflictMarker.test(line)) continue;
    const place = `${file}:${index + 1}`;
    const version = Number(/^format\s+(\d+)$/.exec(line)?.[1]);
    if (version > format)
      throw new HaftError('newer-lock', `${place} has format ${version}, from a newer Haft.`, 'Update Haft.');
    hasFormat ||= version === format;
    if (version === format) continue;
    if (!hasFormat) break;
    const entry = entryOf(line);
    if (!entry)
      throw badLock(
        `${place} is not a line of a lock.`,
        'Restore it from git, or delete the line and run `haft lock`.',
      );
    const earlier = seen.get(downloadKey(entry));
    if (earlier && earlier.contents !== entry.contents) {
      const message = `${place} gives ${titleOf(entry)} other contents than line ${earlier.number} does, from the same source.`;
      throw badLock(message, 'Its source has changed between two downloads. Delete the line that you do not trust.');
    }
    seen.set(downloadKey(entry), { contents: entry.contents, number: index + 1 });
    entries.push(entry);
  }
  if (!hasFormat) throw badLock(`${file} does not begin with the line "format ${format}".`);
  return entries;
}
