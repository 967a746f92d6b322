import { Play, RotateCw, Server, Square } from 'lucide-react';
import { useEffect } from 'react';
import type { ProjectServer } from '../../../shared/contract/server';
import { formatBytes } from '../../../shared/format';
import type { ProjectProps } from '../../app/feature';
import { showPanel } from '../../app/navigation';
import { useSettings } from '../../app/settings';
import { Badge } from '../../ui/Badge';
import { IconButton } from '../../ui/Button';
import { Callout } from '../../ui/Callout';
import { Checkbox } from '../../ui/Field';
import { choose, useChoices } from '../build/plan';
import { LogExcerpt } from '../log/LogExcerpt';
import { useProjectGuard } from '../projects/store';
import { controlServer, lookAtServer, useIsServerUp, useServer } from './store';

const tones = { stopped: 'neutral', starting: 'info', running: 'success', failed: 'danger' } as const;
const measureMilliseconds = 3000;

const memoryOf = (server?: ProjectServer) => (server?.memoryBytes ? `, ${formatBytes(server.memoryBytes)}` : '');

export function ServerStatus({ project: { path, missing, state } }: ProjectProps) {
  const server = useServer(path);
  const isUp = useIsServerUp(path);
  const start = useSettings(({ settings }) => settings.serverStart);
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

export function ServerPanel({ project: { path } }: ProjectProps) {
  const server = useServer(path);
  const { serverPort, serverStart } = useSettings(({ settings }) => settings);
  const { servesEditors } = useChoices(path);
  const { state = 'stopped', version, pid, failure, portFailure, log = [] } = server ?? {};
  const idleText =
    serverStart === 'manual' ? 'Start it to make builds quicker.' : 'It starts with the next build or completion.';
  const lines = log.map(({ at, text }) => ({
    kind: 'out' as const,
    text: `${new Date(at).toLocaleTimeString()}  ${text}`,
  }));
  return (
    <div className="split-panel">
      <div className="stack server-facts">
        <p className="row">
          <Badge tone={tones[state]}>{state}</Badge>
          <span className="muted small">{pid ? `Haxe ${version}, process ${pid}${memoryOf(server)}` : idleText}</span>
        </p>
        {failure && <Callout {...failure} />}
        <Checkbox
          checked={servesEditors}
          hint="The port has no password: any program on this machine can use it to run commands as you."
          onChange={(isOn) => choose(path, { servesEditors: isOn })}
        >
          Serve editors on 127.0.0.1:{serverPort}
        </Checkbox>
        {portFailure && <Callout {...portFailure} />}
      </div>
      <LogExcerpt
        project={path}
        label="Server log, newest first"
        lines={
          lines.length > 0 ? lines.reverse() : [{ kind: 'step', text: "The server's log appears here once it starts." }]
        }
      />
    </div>
  );
}
