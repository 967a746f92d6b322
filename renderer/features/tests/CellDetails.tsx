import { useEffect, useMemo } from 'react';
import type { TestCell } from '../../../shared/contract/release';
import { suiteOfCell } from '../../../shared/test-words';
import { useCall } from '../../app/use-call';
import { openInEditor } from '../../state/open-in-code';
import { Callout } from '../../ui/Callout';
import { LogBuffer, LogView } from '../log/public';

const pollMilliseconds = 500;

/** A cell's errors, each a link to its line, and its log. */
export function CellDetails({ project, cell, index }: { project: string; cell: TestCell; index: number }) {
  const { state, reason, target, haxe } = cell;
  const { value: lines, reload } = useCall('tests.log', { project, index }, state);
  useEffect(() => {
    if (state !== 'running') return;
    const timer = setTimeout(reload, pollMilliseconds);
    return () => clearTimeout(timer);
  });
  const buffer = useMemo(() => {
    const made = new LogBuffer();
    made.append(lines ?? []);
    return made;
  }, [lines]);
  const errors = cell.problems.filter(({ kind }) => kind === 'error');
  return (
    <section className="test-details" aria-label={`${suiteOfCell(cell)} on ${target} with Haxe ${haxe}`}>
      {errors.length === 0 && reason && <Callout tone={state === 'failed' ? 'danger' : 'info'} message={reason} />}
      {errors.length > 0 && (
        <ul className="test-failures" aria-label="Failures">
          {errors.map(({ message, place }, position) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: they have no identity but their place
            <li key={position} className="row">
              <span className="grow test-message">{message}</span>
              {place && (
                <button type="button" className="link" title={place.file} onClick={() => openInEditor(project, place)}>
                  {`${place.file.replace(/.*[\\/]/, '')}:${place.line}`}
                </button>
              )}
            </li>
          ))}
        </ul>
      )}
      <LogView project={project} buffer={buffer} label="Test log" />
    </section>
  );
}
