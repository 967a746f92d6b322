import { join } from 'node:path';
import { throwAll } from '../../../shared/errors';
import { count, listSome, listWords } from '../../../shared/format';
import { isInProject } from '../../../shared/pins/pin';
import { holdsSecret } from '../../../shared/secrets';
import type { LockableArtifact } from '../cache/artifact';
import { copyOf, missingParts } from '../cache/artifact';
import { readIntegrity } from '../cache/integrity';
import { strandedPatch } from '../graph/pins/patches';
import { manifestOf, ownClassPaths, type PinStatus, pinStatuses } from '../graph/pins/pin-status';
import { artifactsOf, artifactsOfPin } from '../install/artifacts';
import { downloadAll } from '../install/download-all';
import { repairArtifact } from '../install/inventory/damage';
import { unrunScriptsWarning, withUnrunScripts } from '../install/scripts/skipped';
import { driftNotice } from '../plan/survey/drift';
import type { Scope } from '../project/scope';
import { ProjectState } from '../project/state';
import type { Context } from '../storage/context';
import type { Job } from '../system/job';
import { isFolder, isInside } from '../system/paths';
import { type Diagnosis, downloadAgain, type Observed, patchOffer } from './check';

/** The project's pin for itself, or for a library that it holds. */
function isPartOfProject(status: PinStatus): boolean {
  const { pin } = status;
  if (!pin || !isInProject(pin)) return false;
  return (
    manifestOf(status) !== undefined ||
    pin.classPaths.some((path) => /^(\$\{SCOPE_DIR\})?[./]*(src|source)?\/*$/.test(path))
  );
}

/** The download that a broken pin's folder may have gone missing from. One that never had it would come back the same. */
export function damagedDownload(context: Context, status: PinStatus): LockableArtifact | undefined {
  const { state, root, mismatch } = status;
  const lost =
    state === 'broken' && root && !mismatch && ownClassPaths(status).find((path) => !isFolder(join(root, path)));
  if (!lost) return undefined;
  const files = readIntegrity({ layout: context.layout, folder: root })?.files;
  const hadIt = !files || Object.keys(files).some((file) => isInside(lost, file));
  return hadIt ? artifactsOfPin(context, status)[0] : undefined;
}

function findingsOf(context: Context, scope: Scope, status: PinStatus): Diagnosis[] {
  const { name, file, pin, state, problem, classPaths } = status;
  const findings: Diagnosis[] = [];
  const damaged = damagedDownload(context, status);
  if (problem)
    findings.push({
      id: `pin ${name}`,
      severity: 'error',
      message: problem.message,
      hint: problem.hint ?? 'Mend the file.',
      ...(damaged && { ...downloadAgain, fix: (job: Job) => repairArtifact(context, scope, damaged, job) }),
    });
  if (state === 'linked' && !isPartOfProject(status)) {
    const message = `${name} is linked to ${classPaths[0]}, which other machines may not have.`;
    findings.push({
      id: `link ${name}`,
      severity: 'warning',
      message,
      hint: `Run \`haft unlink ${name}\` before you commit.`,
    });
  }
  // Taking it out is no safe repair: the token stays in git's history, and teammates' downloads may rely on it.
  if (pin && holdsSecret(pin.text)) {
    const message = `${file} holds a token or a password, which anyone who can read the repository can use.`;
    const hint =
      'Revoke it and take it out of the `@install` line. Give Haft the new one in Settings, or in `HAFT_TOKENS`.';
    findings.push({ id: `token ${name}`, severity: 'error', message, hint });
  }
  return findings;
}

export function checkPins(context: Context, scope: Scope): Observed {
  const statuses = pinStatuses(scope);
  const findings = statuses.flatMap((status) => findingsOf(context, scope, status));
  const state = new ProjectState(scope.folder);
  for (const { name, pin } of statuses) {
    const { code, message, hint = '' } = (pin && strandedPatch(scope, state, pin)) ?? {};
    const offer = code === 'stranded-patch' ? patchOffer(name, 'Merge…') : undefined;
    if (message) findings.push({ id: `patch ${name}`, severity: 'warning', message, hint, offer });
  }
  const drift = driftNotice(scope, context.host.platform);
  if (drift) findings.push({ id: 'import', severity: 'warning', message: drift.message, hint: drift.hint ?? '' });
  for (const artifact of artifactsOf(context, scope)) {
    const copy = copyOf(context.layout, artifact);
    const parts = copy ? missingParts(artifact, copy) : [];
    const message = `${artifact.title} is without these submodules or LFS files: ${listSome(parts)}.`;
    const fix = (job: Job) => repairArtifact(context, scope, artifact, job);
    if (parts.length > 0)
      findings.push({ id: `parts ${artifact.lockable.name}`, severity: 'warning', message, ...downloadAgain, fix });
  }
  const download = (libraries: string[]) => async (job: Job) =>
    throwAll((await downloadAll(context, scope, job, { libraries })).failures);
  for (const status of withUnrunScripts(scope, statuses)) {
    const { message, hint } = unrunScriptsWarning([status]);
    const repair = { repair: 'Run the script', fix: download([status.name]) };
    findings.push({ id: `script ${status.name}`, severity: 'warning', message, hint, ...repair });
  }
  const libraries = statuses.filter(({ state }) => state === 'missing').map(({ name }) => name);
  if (libraries.length > 0) {
    findings.push({
      id: 'pins missing',
      severity: 'warning',
      message: `${libraries.length > 3 ? `${libraries.length} libraries` : listWords(libraries)} ${libraries.length > 1 ? 'are' : 'is'} not downloaded.`,
      hint: 'Run `haft download`.',
      repair: 'Download what is missing',
      fix: download(libraries),
    });
  }
  return { summary: statuses.length > 0 ? `${count(statuses.length, 'pin')} in order.` : 'There are none.', findings };
}
