import { cp, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { during, HaftError } from '../../../shared/errors';
import { haxeVersionKind } from '../../../shared/haxe-version';
import type { Context } from '../project/context';
import { writeHaxeVersion } from '../project/scope/haxerc';
import type { Scope } from '../project/scope/scope';
import { fetchArchive } from '../system/archive/fetch';
import { executableName } from '../system/host';
import { isNotFound } from '../system/http/failures';
import { isFile, isFolder } from '../system/paths';
import { installOnce, publishFolder } from '../system/staging';
import type { Progress } from '../system/tasks';
import { findNightly, noCompilerIn, requireBuildForSystem, resolveAlias, unknownRelease } from './choose-version';
import { type Compiler, compilerPlatform, locateCompiler, type Neko } from './locate';
import { fetchReleases } from './releases';

export async function fetchProgram(
  context: Context,
  url: string,
  program: string,
  scratch: string,
  progress: Progress,
) {
  const root = await fetchArchive(context, url, { scratch, progress });
  if (isFile(join(root, executableName(context.host, program)))) return root;
  throw new HaftError(
    'bad-archive',
    `The archive ${url} holds no ${program} program.`,
    'Check what the server or the mirror has there.',
  );
}

async function fetchRelease(context: Context, version: string, scratch: string, progress: Progress): Promise<string> {
  const file = `haxe-${version}-${requireBuildForSystem(context, version)}`;
  const url = `https://haxe.org/website-content/downloads/${version}/downloads/${file}`;
  try {
    return await fetchProgram(context, url, 'haxe', scratch, progress);
  } catch (error) {
    const releases = isNotFound(error) ? await fetchReleases(context, progress.signal).catch(() => []) : [];
    const published = releases.map((release) => release.version);
    throw published.length > 0 && !published.includes(version) ? unknownRelease(version, published) : error;
  }
}

async function fetchNightly(context: Context, hash: string, scratch: string, progress: Progress): Promise<string> {
  const { url, published } = await findNightly(context, hash, progress.signal);
  const root = await fetchProgram(context, url, 'haxe', scratch, progress);
  // lix crashes on a nightly's folder without this file.
  await writeFile(join(root, 'version.json'), JSON.stringify({ published }));
  return root;
}

export function installTool(
  { tasks, layout, host }: Context,
  tool: { title: string; detail: string; folder: string; signal?: AbortSignal },
  fill: (scratch: string, progress: Progress) => Promise<string>,
): Promise<void> {
  const { title, detail, folder, signal } = tool;
  const place = { destination: folder, staging: layout.staging, key: basename(folder), platform: host.platform };
  return tasks.run({ id: folder, title, detail, signal }, (progress) =>
    installOnce(place, progress, (scratch) => fill(scratch, progress)).catch((error) => {
      const isSelfExplaining = error instanceof HaftError && ['unknown-version', 'no-build'].includes(error.code);
      throw isSelfExplaining ? error : during(`Could not download ${title}`, error);
    }),
  );
}

export async function installCompiler(context: Context, compiler: Compiler, signal?: AbortSignal): Promise<void> {
  const { version, folder } = compiler;
  const kind = haxeVersionKind(version);
  if (compiler.installed) return;
  if (kind === 'path') throw noCompilerIn(compiler);
  const detail = kind === 'nightly' ? 'build.haxe.org' : 'haxe.org';
  await installTool(context, { title: `Haxe ${version}`, detail, folder, signal }, async (scratch, progress) => {
    const root = await (kind === 'nightly' ? fetchNightly : fetchRelease)(context, version, scratch, progress);
    const staged = { ...compiler, folder: root, haxe: join(root, basename(compiler.haxe)) };
    await writeFile(join(root, 'platform.txt'), compilerPlatform(context.host, staged));
    return root;
  });
}

export async function installNeko(context: Context, neko: Neko, signal?: AbortSignal): Promise<void> {
  const { version, suffix, folder } = neko;
  if (neko.installed || !suffix) return;
  const url = `https://github.com/HaxeFoundation/neko/releases/download/v${version.replaceAll('.', '-')}/neko-${version}-${suffix}`;
  await installTool(
    context,
    { title: `Neko ${version}`, detail: 'github.com', folder, signal },
    async (scratch, progress) => {
      const root = await fetchProgram(context, url, 'neko', scratch, progress);
      // lix 15 takes the mere existence of <root>/neko to mean that a Neko is in it.
      const legacyFolder = dirname(context.layout.nekos);
      if (!isFolder(legacyFolder)) {
        await cp(root, join(scratch, 'legacy'), { recursive: true, verbatimSymlinks: true });
        await publishFolder(join(scratch, 'legacy'), legacyFolder, context.host.platform);
      }
      return root;
    },
  );
}

/** Replaces an alias in .haxerc by the version that it stands for, as lix does. */
export async function settleAlias(context: Context, scope: Scope, signal?: AbortSignal): Promise<Scope> {
  if (haxeVersionKind(scope.version) !== 'alias') return scope;
  const { version, isCurrent } = await resolveAlias(context, scope.version, signal);
  if (isCurrent) await writeHaxeVersion(scope.folder, version, context.host.platform, scope.resolveLibs);
  return { ...scope, version };
}

/** Makes sure that a scope's compiler is there, and gives the scope with its version settled. */
export async function ensureCompiler(context: Context, unsettled: Scope, signal?: AbortSignal): Promise<Scope> {
  const scope = await settleAlias(context, unsettled, signal);
  await installCompiler(context, locateCompiler(context.host, scope), signal);
  return scope;
}
