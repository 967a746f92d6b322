import type { BuildStatus } from '../../../../shared/contract/builds';
import type { LogLine } from '../../../../shared/log';
import type { Owner } from '../../storage/records';
import { defineRecord } from '../../storage/records';

const mostBuilds = 30;

const builds = defineRecord<'project', BuildStatus>({ name: 'builds', of: 'project', format: 1, isExpendable: true });
const logs = defineRecord<'project', { lines: LogLine[] }>({
  name: 'logs',
  of: 'project',
  format: 1,
  isExpendable: true,
});

const newestFirst = (project: Owner) => builds.keys(project).sort((a, b) => Number(b) - Number(a));

/** Newest first. */
export const recentBuilds = (project: Owner, most = mostBuilds): BuildStatus[] =>
  newestFirst(project)
    .slice(0, most)
    .flatMap((id) => builds.read(project, id) ?? []);

/** The latest build, unless one of the parts that were chosen with it stands failed. */
export function latestResult(project: Owner): BuildStatus | undefined {
  const [latest] = recentBuilds(project, 1);
  if (!latest?.parts || latest.state === 'failed') return latest;
  const recent = recentBuilds(project);
  const results = latest.parts.map((name) => recent.find(({ part = '' }) => part === name));
  return results.find((result) => result?.state === 'failed') ?? latest;
}

export const logOfBuild = (project: Owner, id: number): LogLine[] => logs.read(project, `${id}`)?.lines ?? [];

export function recordBuild(project: Owner, status: BuildStatus, lines: LogLine[]): void {
  logs.write(project, { lines }, `${status.id}`);
  builds.write(project, status, `${status.id}`);
  for (const id of newestFirst(project).slice(mostBuilds))
    for (const record of [logs, builds]) record.remove(project, id);
}
