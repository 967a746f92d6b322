import type { TestCell } from '../../../shared/contract/release';
import { formatDuration } from '../../../shared/format';
import { outcomeOfCell, suiteOfCell } from '../../../shared/test-words';
import { StateIcon } from '../build/public';

const iconStates = {
  waiting: 'waiting',
  running: 'running',
  passed: 'succeeded',
  failed: 'failed',
  skipped: 'stopped',
  stopped: 'stopped',
} as const;

interface TestGridProps {
  cells: readonly TestCell[];
  shown: number;
  onChoose(index: number): void;
}

/** A row for each suite and target, and a column for each version of Haxe. */
export function TestGrid({ cells, shown, onChoose }: TestGridProps) {
  const rowOf = (cell: TestCell) => `${suiteOfCell(cell)}\n${cell.target}`;
  const versions = [...new Set(cells.map(({ haxe }) => haxe))];
  const rows = [...new Map(cells.map((cell) => [rowOf(cell), cell]))];
  const hasSeveralSuites = new Set(cells.map(suiteOfCell)).size > 1;
  const draw = (index: number, cell = cells[index]) =>
    cell && (
      <button
        type="button"
        className="test-cell row"
        aria-label={`${suiteOfCell(cell)} on ${cell.target} with Haxe ${cell.haxe}: ${outcomeOfCell(cell)}`}
        aria-current={index === shown}
        title={cell.reason}
        onClick={() => onChoose(index)}
      >
        <StateIcon state={iconStates[cell.state]} />
        {outcomeOfCell(cell)}
        {cell.state === 'passed' && <span className="muted small">{formatDuration(cell.milliseconds ?? 0)}</span>}
      </button>
    );
  return (
    <table className="test-grid" aria-label="Test results">
      <thead>
        <tr>
          <th scope="col">{hasSeveralSuites ? 'Suite and target' : cells[0] && suiteOfCell(cells[0])}</th>
          {versions.map((version) => (
            <th key={version} scope="col">
              Haxe {version}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(([row, first]) => (
          <tr key={row}>
            <th scope="row">
              {hasSeveralSuites && <span className="muted">{suiteOfCell(first)} </span>}
              {first.target}
            </th>
            {versions.map((version) => (
              <td key={version}>{draw(cells.findIndex((cell) => rowOf(cell) === row && cell.haxe === version))}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
