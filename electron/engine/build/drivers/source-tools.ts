import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Hook } from '../../../../shared/contract/tasks';
import { HaftError, toFailure } from '../../../../shared/errors';
import { pinFileName, pinFolderName } from '../../../../shared/pins/pin';
import { parseSource } from '../../../../shared/pins/source';
import { findManifest } from '../../formats/manifest';
import { linkedPinText } from '../../graph/pins/pin-text';
import { readingOf } from '../../graph/pins/reading';
import { recipes, type Tool, toolsHook } from '../../graph/tools/unbuilt-tools';
import { runHook } from '../../install/scripts/hooks';
import { catalogFor } from '../../plan/catalog';
import { haxercName } from '../../project/haxerc';
import type { Scope } from '../../project/scope';
import type { Context } from '../../storage/context';
import { type Job, logFailure } from '../../system/job';
import { isFile, namesIn, withForwardSlashes } from '../../system/paths';
import { withScratch } from '../../system/staging';
import { locateCompiler } from '../../toolchain/locate';

const rootOf = ({ host }: Context, scope: Scope, library: string) => readingOf(scope, host.platform).folderOf(library);

const unbuilt = (library: Tool, root: string) =>
  new HaftError(
    `${library}-unbuilt`,
    `${root} has no ${withForwardSlashes(recipes[library].product)}, so ${library} cannot run yet.`,
    `Build and allow the script, or pin a release, which has the tool built, with \`haft add ${library}\`.`,
  );

/** For work that cannot ask for consent: Lime would compile its tools unasked. */
export function requireLimeTools(context: Context, scope: Scope): void {
  const root = rootOf(context, scope, 'lime');
  if (root && toolsHook('lime', root)) throw unbuilt('lime', root);
}

async function askToRun(context: Context, library: Tool, root: string, hooks: Hook[], job: Job): Promise<void> {
  job.log('warning', `${library} came from its sources, so its tools have to be compiled once.`);
  if (!(await context.allowHooks(hooks, job.signal))) throw unbuilt(library, root);
}

export async function prepareHxcpp(context: Context, scope: Scope, job: Job, root = rootOf(context, scope, 'hxcpp')) {
  const hook = toolsHook('hxcpp', root);
  if (!root || !hook) return;
  await askToRun(context, 'hxcpp', root, [hook], job);
  await runHook(context, scope, hook, job, [root]);
}

/** Lime's tools need libraries that its manifest does not name. They are pinned apart, so the project's pins stay. */
function inToolScope(
  context: Context,
  scope: Scope,
  job: Job,
  work: (own: Scope, pin: (library: string) => Promise<string>) => Promise<void>,
): Promise<void> {
  return withScratch(scope.layout.trials, async (scratch) => {
    const folder = join(scratch, 'tools');
    mkdirSync(join(folder, pinFolderName), { recursive: true });
    const haxerc = { version: locateCompiler(context.host, scope).folder, resolveLibs: 'scoped' } as const;
    const pin = async (library: string) => {
      const latest = () => catalogFor(context, scope, job.signal).fetch(parseSource(`haxelib:${library}`));
      const root = rootOf(context, scope, library) ?? (await latest()).root;
      const file = join(folder, pinFileName(library));
      const manifest = { ...findManifest(root, library), dependencies: {} };
      writeFileSync(file, linkedPinText(library, withForwardSlashes(root), manifest, true));
      return root;
    };
    writeFileSync(join(folder, haxercName), JSON.stringify(haxerc));
    await work({ ...scope, ...haxerc, folder }, pin);
  });
}

const lacksNativeLibrary = (root: string) =>
  isFile(join(root, 'project', 'Build.xml')) &&
  !namesIn(join(root, 'ndll')).some((system) => isFile(join(root, 'ndll', system, 'lime.ndll')));

export async function prepareLime(context: Context, scope: Scope, job: Job): Promise<void> {
  const root = rootOf(context, scope, 'lime');
  const tools = toolsHook('lime', root);
  if (!root || !tools) return;
  const native = lacksNativeLibrary(root) && {
    library: 'lime',
    command: 'haxelib run lime rebuild tools',
    folder: root,
  };
  await askToRun(context, 'lime', root, native ? [tools, native] : [tools], job);
  await inToolScope(context, scope, job, async (own, pin) => {
    await Promise.all(['lime', 'format', 'hxp'].map(pin));
    await runHook(context, own, tools, job, [root]);
    if (!native) return;
    try {
      await prepareHxcpp(context, own, job, await pin('hxcpp'));
      await runHook(context, own, native, job, [root]);
    } catch (error) {
      if (job.signal.aborted) throw error;
      const hint =
        'Lime needs it for icons and native targets. Pin hxcpp, format and hxp, and run `lime rebuild tools`.';
      logFailure(
        job.log,
        { ...toFailure(error), message: `lime.ndll was not built. ${toFailure(error).message}`, hint },
        'warning',
      );
    }
  });
}
