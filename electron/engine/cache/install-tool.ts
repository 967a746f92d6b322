import { cp, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { during, HaftError } from '../../../shared/errors';
import { haxeVersionKind } from '../../../shared/haxe-version';
import { titleOf } from '../../../shared/lock';
import { haxercName, writeHaxeVersion } from '../project/haxerc';
import { expectationOf } from '../project/lock-file';
import type { Scope } from '../project/scope';
import type { Context } from '../storage/context';
import type { Staged } from '../system/contents/record';
import { executableName } from '../system/host';
import { isFile, isFolder } from '../system/paths';
import { type InstallPlace, installOnce, publishFolder } from '../system/staging';
import type { Progress } from '../system/tasks';
import { findNightly, noCompilerIn, requireBuildForSystem, resolveAlias } from '../toolchain/choose-version';
import { type Compiler, compilerPlatform, locateCompiler, type Neko } from '../toolchain/locate';
import { compilerTool, hostOfTool, nekoTool, recordTool, type Tool } from '../toolchain/tools';
import { fetchTool } from './fetch-tool';

const placeOf = ({ layout, host }: Context, folder: string): InstallPlace => ({
  destination: folder,
  staging: layout.staging,
  key: basename(folder),
  platform: host.platform,
});

/** Downloads a program as a task. `fill` brings it into a scratch folder, and gives its root. */
export function installTool(
  context: Context,
  tool: { title: string; detail: string; folder: string; signal?: AbortSignal },
  fill: (scratch: string, progress: Progress) => Promise<string>,
): Promise<void> {
  const { title, detail, folder, signal } = tool;
  return context.tasks.run({ id: folder, title, detail, signal }, (progress) =>
    installOnce(placeOf(context, folder), progress, (scratch) => fill(scratch, progress)).catch((error) => {
      const isSelfExplaining = error instanceof HaftError && ['unknown-version', 'no-build'].includes(error.code);
      throw isSelfExplaining ? error : during(`Could not download ${title}`, error);
    }),
  );
}

/** Records a staged compiler or Neko, adds what lix looks for, and gives its root. */
async function prepareTool({ layout, host }: Context, tool: Tool, scratch: string, { root, arrival }: Staged) {
  recordTool(layout, tool, arrival);
  // lix 15 takes the mere existence of <root>/neko to mean that a Neko is in it.
  const legacyFolder = dirname(layout.nekos);
  if (tool.kind === 'haxe') {
    const staged = { version: tool.name, folder: root, haxe: join(root, executableName(host, 'haxe')) };
    await writeFile(join(root, 'platform.txt'), compilerPlatform(host, staged));
  } else if (!isFolder(legacyFolder)) {
    await cp(root, join(scratch, 'legacy'), { recursive: true, verbatimSymlinks: true });
    await publishFolder(join(scratch, 'legacy'), legacyFolder, host.platform);
  }
  return root;
}

/** Gives a tool its place, unless it is there already. `supply` brings it into a scratch folder. */
export function placeTool(
  context: Context,
  tool: Tool,
  progress: Progress,
  supply: (scratch: string) => Promise<Staged>,
): Promise<void> {
  const fill = async (scratch: string) => prepareTool(context, tool, scratch, await supply(scratch));
  return installOnce(placeOf(context, tool.folder), progress, fill);
}

async function downloadTool(context: Context, tool: Tool, project?: string, signal?: AbortSignal): Promise<void> {
  const expected = expectationOf(context.host.env, project, tool);
  const task = { title: titleOf(tool), detail: hostOfTool(tool), folder: tool.folder, signal };
  await installTool(context, task, async (scratch, progress) =>
    prepareTool(context, tool, scratch, await fetchTool(context, tool, expected, scratch, progress)),
  );
}

export async function installCompiler(context: Context, compiler: Compiler, signal?: AbortSignal): Promise<void> {
  if (compiler.installed) return;
  const tool = compilerTool(context.host, compiler);
  if (tool) return downloadTool(context, tool, compiler.project, signal);
  // The first two explain that this system has no such build.
  const kind = haxeVersionKind(compiler.version);
  if (kind === 'nightly') await findNightly(context, compiler.version, signal);
  else if (kind === 'release') requireBuildForSystem(context, compiler.version);
  throw noCompilerIn(compiler);
}

export async function installNeko(context: Context, neko: Neko, signal?: AbortSignal): Promise<void> {
  const tool = neko.installed ? undefined : nekoTool(neko);
  if (tool) await downloadTool(context, tool, neko.project, signal);
}

/** Gives the scope with the version that its alias stands for. With `pins`, .haxerc gets that version too, as in lix. */
export async function settleAlias(context: Context, scope: Scope, signal?: AbortSignal, pins = false): Promise<Scope> {
  if (haxeVersionKind(scope.version) !== 'alias') return scope;
  const { version, isCurrent } = await resolveAlias(context, scope.version, signal);
  // Without a file, every call outside a project would ask haxe.org again.
  const isFirstUse = scope.isGlobal && !isFile(join(scope.folder, haxercName));
  if (isCurrent && (pins || isFirstUse))
    await writeHaxeVersion(scope.folder, version, context.host.platform, scope.resolveLibs);
  return { ...scope, version };
}

/** Makes sure that a scope's compiler is there, and gives the scope with its version settled. */
export async function ensureCompiler(context: Context, unsettled: Scope, signal?: AbortSignal): Promise<Scope> {
  const scope = await settleAlias(context, unsettled, signal);
  await installCompiler(context, locateCompiler(context.host, scope), signal);
  return scope;
}
