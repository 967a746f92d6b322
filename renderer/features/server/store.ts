import { create } from 'zustand';
import type { ProjectServer } from '../../../shared/contract/server';
import { call, on } from '../../app/engine';
import { attempt } from '../../app/notices';

const useServers = create<Record<string, ProjectServer | undefined>>(() => ({}));

const note = (server: ProjectServer) => useServers.setState({ [server.project]: server });
const isUp = (server?: ProjectServer) => server?.state === 'running' || server?.state === 'starting';

export const useServer = (project: string): ProjectServer | undefined => useServers((servers) => servers[project]);
export const useIsServerUp = (project: string): boolean => useServers((servers) => isUp(servers[project]));
export const isServerUp = (project: string): boolean => isUp(useServers.getState()[project]);

export function listenToServers(): void {
  on('server.changed', note);
}

/** Asks how it is. Nobody waits for that, so a failure is not shown. */
export async function lookAtServer(project: string, name: 'server.show' | 'server.status'): Promise<void> {
  const before = useServers.getState()[project];
  const answer = await call(name, { project }).catch(() => undefined);
  // Events travel apart from answers, and a newer one may have overtaken this.
  if (answer && useServers.getState()[project] === before) note(answer);
}

export const controlServer = (project: string, verb: 'start' | 'stop' | 'restart') =>
  attempt(call(`server.${verb}`, { project }));
