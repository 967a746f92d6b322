import { CircleStop } from 'lucide-react';
import type { ProjectProps } from '../../app/feature';
import { useCall } from '../../app/use-call';
import { showPart, useShownPart } from '../../state/parts';
import { IconButton } from '../../ui/Button';
import { StateIcon } from './ResultRow';
import { isBuilding, stopPart, useParts } from './store';

/** Chooses whose log and problems are on show, once more than one part has been at work. */
export function PartsBar({ project }: ProjectProps) {
  const { path, name } = project;
  const all = useParts(path);
  const { value: list } = useCall(
    'build.configurations',
    all.some(({ status }) => status.configuration) ? { project: path } : undefined,
    project,
  );
  // One that has left haft.json stays only while there is something to stop.
  const parts = all.filter(
    ({ status, program, preview }) =>
      !list ||
      !status.configuration ||
      Object.hasOwn(list.shared, status.configuration) ||
      program ||
      preview ||
      isBuilding(status),
  );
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
