import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { splitLines } from '../../../shared/hxml';
import { productsOf } from '../formats/description';
import type { Scope } from '../project/scope';
import { projectVariable, trialFolderOf } from '../project/scope';
import { hashOf } from '../system/fnv';
import type { Host } from '../system/host';
import type { Job } from '../system/job';
import { withLock } from '../system/lock';
import { isAbandoned, ownedName } from '../system/owner';
import { namesIn, readyForWriting } from '../system/paths';
import { readText } from '../system/text';
import type { PreparedBuild } from './sections';

// A trial may write where the project's builds do, and then puts back what was there. So it has the output to itself.
// Builds pass the same lock, but only to leave a ticket, since one may run its program for hours.

const lockOf = ({ layout, folder }: Scope) => join(layout.haftHome, 'locks', hashOf(folder));
const ticketsOf = (scope: Scope) => `${lockOf(scope)}-builds`;

/** Another build holds the lock for a moment too, which is not worth a word. */
function sayingOnce({ log }: Job, text: string): () => void {
  let dueAt = Date.now() + 500;
  return () => {
    if (Date.now() < dueAt) return;
    dueAt = Number.POSITIVE_INFINITY;
    log('step', text);
  };
}

/** Runs a build once no trial is using the project's output. */
export async function afterTrials(build: PreparedBuild, job: Job, work: () => Promise<number>): Promise<number> {
  const { scope } = build;
  const outputs = productsOf(build.description);
  const folder = ticketsOf(scope);
  // A read-only home must not stop a build.
  if (outputs.length === 0 || trialFolderOf(scope) || !readyForWriting(folder)) return work();
  const ticket = join(folder, ownedName());
  const onWait = sayingOnce(job, 'Waiting for a test, an export or a trial of this project');
  await withLock(lockOf(scope), async () => writeFileSync(ticket, outputs.join('\n')), { signal: job.signal, onWait });
  return work().finally(() => rmSync(ticket, { force: true }));
}

/** Runs a trial once no other trial, and no build of the same output, is under way. `scope` is the project's own. */
export function aloneOnOutput(
  { env }: Host,
  scope: Scope,
  build: PreparedBuild,
  job: Job,
  work: () => Promise<number>,
): Promise<number> {
  // A command of the trial that holds the lock has started this one.
  if (trialFolderOf(scope)) return work();
  const { signal } = job;
  const folder = ticketsOf(scope);
  const outputs = productsOf(build.description);
  const isRival = (name: string) =>
    splitLines(readText(join(folder, name)) ?? '').some((path) => outputs.includes(path));
  const onWait = sayingOnce(job, 'Waiting for a build that writes the same output');
  const alone = async () => {
    // A build's own command may have started this, and waits for it.
    while (!env[projectVariable] && namesIn(folder).some((name) => !isAbandoned(name) && isRival(name))) {
      onWait();
      await sleep(25, undefined, { signal });
    }
    for (const name of namesIn(folder).filter(isAbandoned)) rmSync(join(folder, name), { force: true });
    return work();
  };
  return withLock(lockOf(scope), alone, { signal });
}
