import type { HandlersOf } from '../../../shared/contract/call';
import type { healthCalls } from '../../../shared/contract/health';
import { HaftError } from '../../../shared/errors';
import { examine } from '../health';
import type { Examined } from '../health/check';
import type { Session } from './session';

export function healthHandlers(session: Session): HandlersOf<typeof healthCalls> {
  let latest: { project: string; checks: Promise<Examined[]> } | undefined;
  return {
    'health.examine': async ({ project = '' }) => {
      const openProject = project ? () => session.scope(project) : undefined;
      const checks = session.job(project, ({ signal }) => examine(session.context, openProject, signal));
      latest = { project, checks };
      return (await checks).map((check) => ({
        ...check,
        findings: check.findings.map(({ fix: _, ...shown }) => shown),
      }));
    },
    'health.repair': async ({ id }) => {
      const { project = '', checks } = latest ?? {};
      const fix = (await checks)?.flatMap(({ findings }) => findings).find((finding) => finding.id === id)?.fix;
      if (!fix) throw new HaftError('no-repair', 'That finding is out of date.', 'Check again.');
      await session.job(project, fix);
    },
  };
}
