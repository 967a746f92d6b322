import { create } from 'zustand';
import type { BuildStatus } from '../../../shared/contract/builds';
import { call, on } from '../../app/engine';
import { showPanel } from '../../app/navigation';
import { attempt } from '../../app/notices';
import { clearLog } from '../log/store';
import { versionSettled } from '../toolchain/store';

/** The latest build of each project. */
export const useBuilds = create<{ builds: Record<string, BuildStatus> }>(() => ({ builds: {} }));

export const useBuild = (project: string | undefined): BuildStatus | undefined =>
  useBuilds(({ builds }) => builds[project ?? '']);

export const isBuilding = (status: BuildStatus | undefined): boolean =>
  status?.state === 'running' || status?.state === 'downloading';

const noteBuild = (status: BuildStatus) =>
  useBuilds.setState(({ builds }) => ({ builds: { ...builds, [status.project]: status } }));

export async function loadBuilds(): Promise<void> {
  on('build.changed', noteBuild);
  for (const { status } of await call('build.list', {})) if (status) noteBuild(status);
}

export async function startBuild(project: string, file?: string): Promise<void> {
  clearLog(project);
  showPanel('log');
  await versionSettled();
  await attempt(call('build.start', { project, file }));
}

export const stopBuild = (project: string) => attempt(call('build.stop', { project }));
