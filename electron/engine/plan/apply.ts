import { join } from 'node:path';
import { ensureCompiler, installNeko } from '../cache/install-tool';
import { installKey } from '../cache/pending-hooks';
import { awaitsHooks, finishHooks, logSkippedHooks, runHook } from '../install/scripts/hooks';
import { isUnderWay } from '../install/scripts/running-scripts';
import type { Scope } from '../project/scope';
import type { Context } from '../storage/context';
import { rememberProject } from '../storage/known-projects';
import { recordsOf } from '../storage/records';
import { writeAtomically } from '../system/atomic-write';
import type { Job } from '../system/job';
import { withLock } from '../system/lock';
import { recoverTransactions, transact } from '../system/transaction';
import { locateToolchain } from '../toolchain/locate';
import type { PreparedPlan } from './draft';
import { historyAfter, historyFile } from './history';
import { lockEditFor } from './lock/keep-in-step';

const lockOf = ({ layout, folder }: Scope) => join(recordsOf({ layout, folder }), 'plan.lock');

async function performHooks(
  context: Context,
  { scope, hooks }: PreparedPlan,
  job: Job,
  mayRun: boolean,
): Promise<void> {
  const isDue = ({ root }: PreparedPlan['hooks'][number]) => !root || awaitsHooks(context, root);
  if (!mayRun) logSkippedHooks(job, hooks);
  // Scripts often call haxe or neko.
  const settled = mayRun && hooks.length > 0 ? await ensureCompiler(context, scope, job.signal) : undefined;
  if (settled) await installNeko(context, locateToolchain(context.host, settled).neko, job.signal);
  for (const hook of hooks) {
    if (!isDue(hook)) continue;
    if (settled) await runHook(context, settled, hook, job, [hook.root, lockOf(scope)]);
    const isLastOfLibrary = hook === hooks.findLast(({ root }) => root === hook.root);
    if (!hook.root || isLastOfLibrary)
      finishHooks(context.layout, hook.root ?? installKey(scope, hook.library), mayRun);
  }
}

/** Applies a plan, all or nothing: a failing script, a full disk or a crash leaves the project and its lock as they were. */
export async function applyPlan(
  context: Context,
  prepared: PreparedPlan,
  job: Job,
  { runHooks }: { runHooks: boolean },
): Promise<void> {
  const { layout, host } = context;
  const { scope } = prepared;
  const apply = async () => {
    recoverTransactions(layout.journals);
    const edits = [...prepared.edits, ...(await lockEditFor(context, scope, prepared.edits, job, prepared.pastLock))];
    await transact(layout.journals, edits, host.platform, async () => {
      await performHooks(context, prepared, job, runHooks);
      if (edits.length > 0)
        writeAtomically(historyFile(scope), JSON.stringify(historyAfter({ ...prepared, edits })), { mode: 0o600 });
    });
  };
  rememberProject(scope);
  // A script may change pins, while the Haft that runs it holds the lock and waits.
  await (isUnderWay(host.env, lockOf(scope)) ? apply() : withLock(lockOf(scope), apply, { signal: job.signal }));
}
