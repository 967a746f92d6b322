import { CircleStop } from 'lucide-react';
import type { ProjectProps } from '../../app/feature';
import { showPart, useShownPart } from '../../state/parts';
import { IconButton } from '../../ui/Button';
import { StateIcon } from './ResultRow';
import { isBuilding, stopPart, useParts } from './store';

/** Chooses whose log and problems are on show, once more than one part has been at work. */
export function PartsBar({ project: { path, name } }: ProjectProps) {
  const parts = useParts(path);
  const shown = useShownPart(path);
  if (parts.length < (shown === '' && parts[0]?.part ? 1 : 2)) return null;
  return (
    <ul className="parts-bar" aria-label="Parts">
      {parts.map(({ part, status, program, preview }) => (
        <li key={part} aria-current={part === shown}>
          <button type="button" onClick={() => showPart(path, part)}>
            <StateIcon state={status.state} label={status.state} />
            {part || name}
          </button>
          {(program || preview || isBuilding(status)) && (
            <IconButton icon={CircleStop} label={`Stop ${part || name}`} onClick={() => stopPart(path, part)} />
          )}
        </li>
      ))}
    </ul>
  );
}
