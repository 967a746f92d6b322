import type { TestCell } from './contract/release';

const causes = { setup: 'could not start', compile: 'did not compile', test: 'failed', timeout: 'timed out' };

export const outcomeOfCell = ({ state, cause }: TestCell): string => (cause ? causes[cause] : state);

export const suiteOfCell = ({ configuration, file }: TestCell): string => configuration ?? file;

/** A run in which nothing ran has shown nothing. */
export const hasPassed = (cells: readonly TestCell[]): boolean =>
  cells.some(({ state }) => state === 'passed') &&
  cells.every(({ state }) => state === 'passed' || state === 'skipped');

/** Such as `4 passed, 1 did not compile`. */
export function summaryOfCells(cells: readonly TestCell[]): string {
  const outcomes = cells.map(outcomeOfCell);
  const counts = [...new Set(outcomes)].map((word) => `${outcomes.filter((own) => own === word).length} ${word}`);
  return `${cells.every(({ state }) => state === 'skipped') ? 'Nothing ran: ' : ''}${counts.join(', ')}`;
}
