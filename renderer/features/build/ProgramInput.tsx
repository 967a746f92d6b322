import { ChevronRight } from 'lucide-react';
import type { ClipboardEvent } from 'react';
import { type KeyboardEvent, useState } from 'react';
import { splitLines } from '../../../shared/hxml';
import { call } from '../../app/engine';
import type { ProjectProps } from '../../app/feature';
import { useNavigation } from '../../app/navigation';
import { attempt } from '../../app/notices';
import { useJob } from '../../state/jobs';
import { useShownPart } from '../../state/parts';
import { Button } from '../../ui/Button';
import { useParts } from './store';

/** What has been sent to any program, oldest first. */
const history: string[] = [];

export function ProgramInput({ project: { path: project } }: ProjectProps) {
  const part = useShownPart(project);
  const script = useJob('script', project)?.detail;
  // A script prints to the main part's log.
  const program = useParts(project).find((own) => own.part === part)?.program ?? (part === '' && script);
  const isLogShown = useNavigation(({ panel }) => panel === 'log');
  const [typed, setTyped] = useState('');
  const [stepsBack, setStepsBack] = useState(0);
  if (!program || !isLogShown) return null;
  const send = (line?: string) => attempt(call('build.input', { project, part, line }));
  const recall = (steps: number) => {
    setStepsBack(steps);
    setTyped(history[history.length - steps] ?? '');
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key === 'ArrowUp') recall(Math.min(history.length, stepsBack + 1));
    else if (event.key === 'ArrowDown') recall(Math.max(0, stepsBack - 1));
    else if (event.key === 'd' && event.ctrlKey) send();
    else if (event.key === 'Enter' && !event.nativeEvent.isComposing) {
      send(typed);
      if (typed !== '' && typed !== history.at(-1)) history.push(typed);
      recall(0);
    } else return;
    event.preventDefault();
    event.stopPropagation();
  };
  // As in a terminal, each whole line is sent.
  const onPaste = async (event: ClipboardEvent) => {
    const lines = splitLines(typed + event.clipboardData.getData('text'));
    if (lines.length === 1) return;
    event.preventDefault();
    setTyped(lines.pop() ?? '');
    for (const line of lines) await send(line);
  };
  return (
    <div className="program-input">
      <ChevronRight className="muted" />
      <input
        aria-label="Program input"
        placeholder={`Type a line for ${program}`}
        spellCheck={false}
        value={typed}
        onChange={({ target }) => setTyped(target.value)}
        onKeyDown={onKeyDown}
        onPaste={onPaste}
      />
      <Button kind="quiet" title="Tells the program that no more is coming (Ctrl+D)" onClick={() => send()}>
        End input
      </Button>
    </div>
  );
}
