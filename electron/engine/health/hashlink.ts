import { hashLinkSources } from '../../../shared/hashlink';
import { hashLinkStatus } from '../build/run/hashlink';
import { ensureHashLink } from '../cache/hashlink';
import type { Scope } from '../project/scope';
import type { Context } from '../storage/context';
import type { Job } from '../system/job';
import type { Observed } from './check';

/** It is not started, since a project's own pin may have brought it. */
export function checkHashLink(context: Context, scope: Scope): Observed {
  const { found, choice, isNeeded, hint } = hashLinkStatus(context.host, scope);
  if (found?.isThere) return { summary: `${hashLinkSources[found.source]}: ${found.program}`, findings: [] };
  if (!isNeeded && !choice) return { summary: 'There is none, and no build file needs one.', findings: [] };
  const message = found?.version
    ? `HashLink ${found.version} is not downloaded.`
    : found
      ? `The chosen HashLink is no longer at ${found.program}.`
      : 'This project builds for HashLink, and there is no hl to run it with.';
  const repair = found?.version && {
    repair: 'Download it',
    fix: ({ signal }: Job) => ensureHashLink(context, found, signal),
  };
  return { summary: '', findings: [{ id: 'hashlink', severity: 'warning', message, hint, ...repair }] };
}
