import type { ProjectProps } from '../../app/feature';
import { useSettings } from '../../app/settings';
import { choose, useChoices } from '../../state/build-plan';
import { Badge } from '../../ui/Badge';
import { Button } from '../../ui/Button';
import { Callout } from '../../ui/Callout';
import { Checkbox } from '../../ui/Field';
import { LogExcerpt } from '../log/public';
import { memoryOf, tones } from './ServerControls';
import { controlServer, useServer } from './store';

export default function ServerPanel({ project: { path } }: ProjectProps) {
  const server = useServer(path);
  const { serverPort, serverStart } = useSettings(({ settings }) => settings);
  const { servesEditors } = useChoices(path);
  const { state = 'stopped', version, pid, failure, portFailure, log = [] } = server ?? {};
  const idleText =
    serverStart === 'manual' ? 'Start it to make Run and Watch quicker.' : 'It starts with Run, Watch or a completion.';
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
        {failure && (
          <Callout
            message={failure.message}
            hint={failure.code.startsWith('server-') ? 'Its log, beside this, may say why.' : failure.hint}
          >
            <Button onClick={() => controlServer(path, 'start')}>Start it again</Button>
          </Callout>
        )}
        <Checkbox checked={servesEditors} onChange={(isOn) => choose(path, { servesEditors: isOn })}>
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
