import { join } from 'node:path';
import { changelogText } from '../../../shared/changes/words';
import type { ChangedFile, FileSides, LibraryChanges, Patch } from '../../../shared/contract/inside';
import { during, HaftError, toFailure } from '../../../shared/errors';
import { changesMarkdown, markdownText } from '../../../shared/graph/formats';
import type { PinChange, PinDiff } from '../../../shared/pins/changes';
import { describeChange, hasTwoVersions } from '../../../shared/pins/changes';
import { isPatched, patchFolderOf } from '../../../shared/pins/patch';
import { cacheFolder } from '../cache/cache-folder';
import { ownModulesOf } from '../graph/own-modules';
import { baseOfPin, patchFilesOf, strandedPatch } from '../graph/pins/patches';
import { readingOf } from '../graph/pins/reading';
import { changelogOf } from '../plan/compare/changelog';
import { changedFiles, readChangedFile, usedModules } from '../plan/compare/files';
import type { Comparison } from '../plan/compare/sides';
import { sidesOf } from '../plan/compare/sides';
import { readPatch } from '../plan/patches';
import { editsInCache } from '../plan/patches/original';
import { checkLimit } from '../plan/updates/outdated';
import { sourceOrEmpty } from '../project/haxe-sources';
import { haxercName } from '../project/haxerc';
import { pinsOf } from '../project/pins';
import type { Scope } from '../project/scope';
import { placeOf } from '../project/scope';
import { ProjectState } from '../project/state';
import type { Context } from '../storage/context';
import { isFile, isInside, realPath } from '../system/paths';
import { fromRoot } from '../system/shown-path';
import type { Operation } from './context';

export interface Compared extends LibraryChanges {
  read(file: ChangedFile): FileSides;
}

function isUsedIn(context: Context, folder: string, name: string): (module: string) => boolean {
  const state = new ProjectState(folder);
  const isProject = state.bytes(haxercName) !== undefined;
  const modules = isProject ? ownModulesOf(state, readingOf(placeOf(context, folder), context.host.platform)) : [];
  const isNamed = usedModules([...new Set(modules.map(({ file }) => file))].map(sourceOrEmpty));
  const patched = patchFilesOf(state, state.pins.spellingOf(name) ?? name);
  const replaced = new Set(
    [...patched, ...modules.map(({ path }) => path)].map((path) => path.replace(/\..*/, '').replaceAll('/', '.')),
  );
  return (module) => isNamed(module) || replaced.has(module);
}

/** A library's changelog between two versions, and the files in which they differ. It runs nothing of either. */
export const compareLibrary: Operation<Comparison, Compared> = async (context, asked, { signal }) => {
  const sides = await sidesOf(context, asked, signal);
  const [told, files] = await Promise.all([
    changelogOf(context, sides, signal),
    changedFiles(sides, isUsedIn(context, asked.folder, asked.name), signal),
  ]);
  const [from, to] = sides;
  return {
    name: asked.name,
    from: from.label,
    to: to.label,
    ...told,
    files,
    read: (file) => readChangedFile(sides, file),
  };
};

/** GitHub takes 65,536 letters in a pull request. */
const mostChangelogLetters = 55_000;

/** In a fence, a stranger's text can hold no HTML, mention nobody and close no issue. */
function foldedChangelog(change: PinChange, text: string, room: number): string {
  const shown = text.length > room ? `${text.slice(0, text.lastIndexOf('\n', room) + 1)}…` : text;
  const fence = '`'.repeat(
    (shown.match(/`+/g) ?? []).reduce((longest, { length }) => Math.max(longest, length + 1), 3),
  );
  const summary = markdownText(`${change.name} ${describeChange(change)}`);
  return `<details><summary>${summary}</summary>\n\n${fence}markdown\n${shown}\n${fence}\n\n</details>`;
}

/** A diff of the pins as a table, with the changelog of each library that has moved. One that cannot be had is a warning. */
export const diffAsMarkdown: Operation<{ folder: string; diff: PinDiff }, string> = async (
  context,
  { folder, diff },
  { signal },
) => {
  const moved = diff.changes.filter(hasTwoVersions);
  const limit = checkLimit();
  const changelogFor = async (change: (typeof moved)[number]) => {
    const { name, from, to } = change;
    try {
      const sides = await sidesOf(context, { folder, name, from: { pin: from.text }, to: { pin: to.text } }, signal);
      const { changelog } = await changelogOf(context, sides, signal);
      if (changelog.problem) throw HaftError.from(changelog.problem);
      const text = changelogText(changelog);
      return text && foldedChangelog(change, text, mostChangelogLetters / moved.length);
    } catch (error) {
      signal.throwIfAborted();
      context.events.emit('warning', toFailure(during(`The changelog of ${name} is left out`, error)));
      return '';
    }
  };
  const changelogs = await Promise.all(moved.map((change) => limit(changelogFor, change)));
  return [changesMarkdown(diff), ...changelogs.filter(Boolean)].join('\n\n');
};

export const showPatch: Operation<{ scope: Scope; name: string }, Patch> = (context, { scope, name }, job) =>
  readPatch(context, scope, name, job);

/** What is known of a library's patch without asking its source. */
export async function patchStatus(scope: Scope, name: string) {
  const state = new ProjectState(scope.folder);
  const pin = state.pins.get(name);
  const base = pin && baseOfPin(scope, pin);
  return {
    files:
      pin && isPatched(pin) ? patchFilesOf(state, pin.name).map((path) => `${patchFolderOf(pin.name)}/${path}`) : [],
    edited: base ? await editsInCache(scope.layout, base) : [],
    problem: pin && strandedPatch(scope, state, pin),
  };
}

/** The pinned library on whose class path a Haxe file in the cache lies. */
export function locateInLibrary(scope: Scope, file: string) {
  for (const { name, pin } of file.endsWith('.hx') ? pinsOf(scope).all() : []) {
    const base = pin && baseOfPin(scope, pin);
    const sources = base && realPath(join(cacheFolder(scope.layout, base.into), base.classPath));
    if (!pin || !sources || !isInside(sources, realPath(file))) continue;
    const path = fromRoot(sources, realPath(file));
    const patch = `${patchFolderOf(name)}/${path}`;
    return { name, path, patch, isPatched: isPatched(pin) && isFile(join(scope.folder, patch)) };
  }
  return undefined;
}
