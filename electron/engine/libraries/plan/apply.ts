import { join } from 'node:path';
import type { Context } from '../../project/context';
import { recordsOf, rememberProject } from '../../project/records';
import { writeAtomically } from '../../system/files';
import type { Job } from '../../system/job';
import { withLock } from '../../system/lock';
import { recoverTransactions, transact } from '../../system/transaction';
import { ensureCompiler, installNeko } from '../../toolchain/install';
import { locateToolchain } from '../../toolchain/locate';
import { finishHooks, logSkippedHooks, runHook } from '../hooks';
import type { PreparedPlan } from './draft';
import { historyAfter, historyFile } from './history';

async function performHooks(
  context: Context,
  { scope, hooks }: PreparedPlan,
  job: Job,
  mayRun: boolean,
): Promise<void> {
  if (!mayRun) logSkippedHooks(job, hooks);
  else if (hooks.length > 0) {
    // Scripts often call haxe or neko.
    const settled = await ensureCompiler(context, scope, job.signal);
    await installNeko(context, locateToolchain(context.host, settled).neko, job.signal);
    for (const hook of hooks) await runHook(context, settled, hook, job);
  }
  for (const root of new Set(hooks.flatMap((hook) => hook.root ?? []))) await finishHooks(context.layout, root, mayRun);
}

/** Applies a plan, all or nothing: a failing script, a full disk or a crash leaves the project as it was. */
export async function applyPlan(
  context: Context,
  prepared: PreparedPlan,
  job: Job,
  { runHooks }: { runHooks: boolean },
): Promise<void> {
  const { layout, host } = context;
  const { scope, edits } = prepared;
  const apply = async () => {
    recoverTransactions(layout.journals);
    await transact(layout.journals, edits, host.platform, async () => {
      await performHooks(context, prepared, job, runHooks);
      if (edits.length > 0)
        await writeAtomically(historyFile(scope), JSON.stringify(historyAfter(prepared)), host.platform, 0o600);
    });
  };
  rememberProject(layout, scope.folder);
  await withLock(join(recordsOf(layout, scope.folder), 'plan.lock'), apply, { signal: job.signal });
}
