import { mkdir } from 'node:fs/promises';
import { basename, join, relative, sep } from 'node:path';
import { haxeVersionKind } from '../../../../shared/haxe-version';
import { type Lockable, titleOf } from '../../../../shared/lock';
import type { DownloadStep } from '../../../../shared/pins/install-line';
import { originOf } from '../../../../shared/pins/origin';
import { cacheFolder } from '../../cache/cache-folder';
import { fetchAgain } from '../../cache/fetch-again';
import { fetchTool } from '../../cache/fetch-tool';
import { fetchLibrary, placeLibrary, recordLibrary } from '../../cache/install-library';
import { placeTool } from '../../cache/install-tool';
import { readIntegrity } from '../../cache/integrity';
import { isCached, publicSource } from '../../cache/origin';
import { markHooksPending } from '../../cache/pending-hooks';
import { ownClassPaths, type PinStatus, pinStatuses } from '../../graph/pins/pin-status';
import { readHaxerc } from '../../project/haxerc';
import type { Expectation } from '../../project/lock-file';
import type { Scope } from '../../project/scope';
import { driverOf } from '../../sources';
import { missingPartsOf } from '../../sources/missing-parts';
import type { Context } from '../../storage/context';
import type { Layout } from '../../storage/layout';
import type { Recorded, Staged } from '../../system/contents/record';
import { executableName } from '../../system/host';
import { isFolder, isInside, isReallyInside } from '../../system/paths';
import type { Progress } from '../../system/tasks';
import { locateToolchain } from '../../toolchain/locate';
import { compilerTool, hostOfTool, nekoTool, readToolRecord, recordTool, type Tool } from '../../toolchain/tools';

/** A library, a compiler or a Neko, as the lock and the bundle see it. */
export interface Subject {
  lockable: Lockable;
  title: string;
  /** Where it comes from, in a few words. */
  origin: string;
  /** Absent only for a pin that does not say where its download goes. */
  place?: Place;
  /** What its root should have, such as its class paths. */
  landmarks: string[];
  hasScripts: boolean;
  /** Its pin has a shell command among its downloads, which a later download would skip if its folder were there. */
  needsShell: boolean;
  fetch(expected: Expectation | undefined, scratch: string, progress: Progress): Promise<Staged>;
}

export interface Place {
  folder: string;
  /** As `haft cache` names it. */
  id: string;
  /** Whether its folder is there, and is not another address's. */
  isCached(): boolean;
  /** The submodules and LFS files that its copy does not have. */
  missingParts(): string[];
  /** Its record, and whether that is of a download from this very source. */
  recorded(): { record: Recorded; isOfSource: boolean } | undefined;
  record(record: Recorded): void;
  /** Gives it its folder, unless it is cached and `replaces` is not set. Its scripts are left for the next download. */
  install(progress: Progress, supply: (scratch: string) => Promise<Staged>, replaces?: boolean): Promise<void>;
}

/** Where a step's download goes. An old pin has no `into`, but its class path tells. */
export function likelyInto({ cache }: Layout, { classPaths }: PinStatus, step: DownloadStep): string | undefined {
  if (step.into !== undefined) return step.into;
  const tail = driverOf(step.source).cacheTail(step.source).split('/');
  const routes = classPaths.filter((path) => isInside(cache, path)).map((path) => relative(cache, path).split(sep));
  const route = routes.find((parts) => parts[2] === tail[0] && parts.length >= 2 + tail.length);
  return route?.slice(0, 2 + tail.length).join('/');
}

function libraryPlace(context: Context, status: PinStatus, { source }: DownloadStep, into: string): Place {
  const { layout } = context;
  const folder = cacheFolder(layout, into);
  const wanted = { source, into, classPaths: ownClassPaths({ ...status, root: folder }) };
  return {
    folder,
    id: into,
    isCached: () => isCached(layout, into, source),
    missingParts: () => (source.kind === 'haxelib' || source.kind === 'url' ? [] : missingPartsOf(folder)),
    recorded() {
      const record = readIntegrity(layout, into);
      return record && { record, isOfSource: record.source === publicSource(source) };
    },
    record: (record) => recordLibrary(layout, wanted, record),
    install: (progress, supply, replaces) =>
      placeLibrary(context, { ...wanted, replaces }, progress, async (scratch) => {
        const staged = await supply(scratch);
        if (status.root && status.pin?.postInstall.length) markHooksPending(layout, status.root);
        // A bundle holds no empty folders.
        for (const path of wanted.classPaths.map((classPath) => join(staged.root, classPath)))
          if (status.pin?.postInstall.length === 0 && isReallyInside(staged.root, path))
            await mkdir(path, { recursive: true }).catch(() => undefined);
        return staged;
      }),
  };
}

function subjectsOfPin(context: Context, status: PinStatus, owner?: string): Subject[] {
  const { name, pin } = status;
  const steps = pin?.install.filter((step) => step.kind === 'download') ?? [];
  return steps.map((step): Subject => {
    const into = likelyInto(context.layout, status, step);
    const classPaths = ownClassPaths(status);
    return {
      lockable: { kind: 'library', name, source: publicSource(step.source), owner },
      title: pin?.version ? `${name} ${pin.version}` : name,
      origin: originOf(step.source).label,
      place: into === undefined ? undefined : libraryPlace(context, status, step, into),
      landmarks: classPaths,
      hasScripts: Boolean(pin?.postInstall.length),
      needsShell: steps.length !== pin?.install.length,
      fetch: (expected, scratch, progress) =>
        fetchLibrary(context, { source: step.source, classPaths, expected, mustBeWhole: !expected }, scratch, progress),
    };
  });
}

/** A pin whose folder would lie outside the cache is broken, and is reported as that. */
export function subjectsOfPins(context: Context, pins: readonly PinStatus[], owner?: string): Subject[] {
  return pins.filter(isReadable).flatMap((status) => subjectsOfPin(context, status, owner));
}

/** Whether it is known what a pin downloads, and to where. */
export const isReadable = ({ pin, state, root }: PinStatus): boolean =>
  pin !== undefined && (state !== 'broken' || root !== undefined || pin.install.length === 0);

function subjectOfTool(context: Context, tool: Tool, owner?: string): Subject {
  const { kind, name, source, folder } = tool;
  return {
    lockable: { kind, name, source, owner },
    title: titleOf(tool),
    origin: hostOfTool(tool),
    place: {
      folder,
      id: `${kind}/${basename(folder)}`,
      isCached: () => isFolder(folder),
      missingParts: () => [],
      recorded() {
        const record = readToolRecord(context.layout, tool);
        return record && { record, isOfSource: true };
      },
      record: (record) => recordTool(context.layout, tool, record),
      install: (progress, supply, replaces) =>
        fetchAgain(context, replaces ? [folder] : [], () => placeTool(context, tool, progress, supply)),
    },
    landmarks: [executableName(context.host, kind)],
    hasScripts: false,
    needsShell: false,
    fetch: (expected, scratch, progress) => fetchTool(context, tool, expected, scratch, progress),
  };
}

/** The compiler of this version and its Neko, for this system. A compiler that is named by its folder is the user's own. */
export function subjectsOfToolchain(context: Context, folder: string, version: string, owner?: string): Subject[] {
  const { compiler, neko } = locateToolchain(context.host, { layout: context.layout, folder, version });
  const tools = [compilerTool(context.host, compiler), nekoTool(neko)];
  return tools.flatMap((tool) => (tool ? subjectOfTool(context, tool, owner) : []));
}

/**
 * What a library's script downloads if it calls `lix download`, as the most common ones do: the pins and the compiler of
 * the library itself, whose files are in `root`.
 */
export function subjectsOfScript(context: Context, { lockable, hasScripts }: Subject, root: string): Subject[] {
  const owner = lockable.owner ?? lockable.name;
  try {
    const haxerc = hasScripts ? readHaxerc(root) : undefined;
    if (!haxerc) return [];
    const pins = pinStatuses({ folder: root, layout: context.layout, env: context.host.env });
    const isExact = haxeVersionKind(haxerc.version) !== 'alias';
    const tools = isExact ? subjectsOfToolchain(context, root, haxerc.version, owner) : [];
    return [...tools, ...subjectsOfPins(context, pins, owner)];
  } catch {
    // Its script will meet the same fault, and say so.
    return [];
  }
}

/** All that a project downloads itself. */
export const subjectsOfProject = (context: Context, scope: Scope, pins = pinStatuses(scope)): Subject[] => [
  ...subjectsOfToolchain(context, scope.folder, scope.version),
  ...subjectsOfPins(context, pins),
];
