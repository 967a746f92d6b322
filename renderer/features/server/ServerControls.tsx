import { Play, RotateCw, Server, Square } from 'lucide-react';
import { useEffect } from 'react';
import type { ProjectServer } from '../../../shared/contract/server';
import { formatBytes } from '../../../shared/format';
import type { ProjectProps } from '../../app/feature';
import { showPanel } from '../../app/navigation';
import { useSettings } from '../../app/settings';
import { useProjectGuard } from '../../state/projects';
import { IconButton } from '../../ui/Button';
import { controlServer, lookAtServer, useIsServerUp, useServer } from './store';

export const tones = { stopped: 'neutral', starting: 'info', running: 'success', failed: 'danger' } as const;
const measureMilliseconds = 3000;

export const memoryOf = (server?: ProjectServer) => (server?.memoryBytes ? `, ${formatBytes(server.memoryBytes)}` : '');

export function ServerStatus({ project: { path, missing, state } }: ProjectProps) {
  const server = useServer(path);
  const isUp = useIsServerUp(path);
  const start = useSettings(({ saved }) => saved.serverStart);
  // biome-ignore lint/correctness/useExhaustiveDependencies: a download or a setting may let it start by itself
  useEffect(() => void lookAtServer(path, 'server.show'), [path, missing, start]);
  useEffect(() => {
    if (!isUp) return;
    const timer = setInterval(() => document.hidden || lookAtServer(path, 'server.status'), measureMilliseconds);
    return () => clearInterval(timer);
  }, [path, isUp]);
  if (state !== 'ready') return null;
  return (
    <button type="button" className="status-item" onClick={() => showPanel('server')}>
      <Server className={`toned tone-${tones[server?.state ?? 'stopped']}`} />
      Server: {server?.state ?? 'stopped'}
      {memoryOf(server)}
    </button>
  );
}

export function useServerGuards(project: string) {
  const isUp = useIsServerUp(project);
  const start = useProjectGuard({ needsHaxe: true }) ?? (isUp ? 'It is running already' : undefined);
  const stop = isUp ? undefined : 'It is not running';
  return { start, stop, restart: stop };
}

export function ServerActions({ project: { path } }: ProjectProps) {
  const guards = useServerGuards(path);
  return (
    [
      ['start', Play, 'Start the server'],
      ['stop', Square, 'Stop the server'],
      ['restart', RotateCw, 'Restart the server'],
    ] as const
  ).map(([verb, icon, label]) => (
    <IconButton
      key={verb}
      icon={icon}
      label={label}
      disabledReason={guards[verb]}
      onClick={() => controlServer(path, verb)}
    />
  ));
}
