import { ArrowDown, ArrowUp, Copy, Trash2 } from 'lucide-react';
import { formatAmount } from '../../../shared/format';
import type { ProjectProps } from '../../app/feature';
import { IconButton } from '../../ui/Button';
import { SearchField } from '../../ui/Field';
import type { LogBuffer } from './buffer';
import { copyLog, discardLog, logOf, useIsLogEmpty, useLog, useMatches } from './store';

export const searchFieldId = 'log-search';

const moveBy = (steps: number) => useLog.setState(({ matchNumber }) => ({ matchNumber: matchNumber + steps }));

/** Search and Copy, for any log. */
export function LogTools({ buffer }: { buffer: LogBuffer }) {
  const { query } = useLog();
  const { total, position, isComplete } = useMatches(buffer);
  const whileUnmatched = isComplete ? 'No match' : 'Searching…';
  const whileEmpty = buffer.lines.length === 0 && 'The log is empty';
  return (
    <>
      {query !== '' && (
        <>
          <span className="log-count muted">
            {total === 0 ? whileUnmatched : `${formatAmount(position + 1)} of ${formatAmount(total)}`}
          </span>
          <IconButton
            icon={ArrowUp}
            label="Previous match"
            disabledReason={total === 0 && 'Nothing matches'}
            onClick={() => moveBy(-1)}
          />
          <IconButton
            icon={ArrowDown}
            label="Next match"
            disabledReason={total === 0 && 'Nothing matches'}
            onClick={() => moveBy(1)}
          />
        </>
      )}
      <SearchField
        id={searchFieldId}
        label="Search the log"
        value={query}
        onChange={(typed) => useLog.setState({ query: typed, matchNumber: 0 })}
        onKeyDown={({ key, shiftKey }) => key === 'Enter' && moveBy(shiftKey ? -1 : 1)}
      />
      <IconButton icon={Copy} label="Copy the log" disabledReason={whileEmpty} onClick={() => copyLog(buffer)} />
    </>
  );
}

export function LogActions({ project: { path } }: ProjectProps) {
  const whileEmpty = useIsLogEmpty(path) && 'The log is empty';
  useLog();
  return (
    <>
      <LogTools buffer={logOf(path)} />
      <IconButton icon={Trash2} label="Clear the log" disabledReason={whileEmpty} onClick={() => discardLog(path)} />
    </>
  );
}
