import { setMaxListeners } from 'node:events';
import { availableParallelism } from 'node:os';
import pLimit from 'p-limit';
import type { TestCell } from '../../../../shared/contract/release';
import { errorCode } from '../../../../shared/errors';
import type { LogLine } from '../../../../shared/log';
import type { ChosenBuild } from '../../build/order';
import { reportProblems } from '../../build/report-problems';
import type { TrialRequest } from '../../build/trials/try-build';
import { requireVersions } from '../../build/trials/versions';
import { requirePatches } from '../../graph/pins/patches';
import type { Scope } from '../../project/scope';
import type { Context } from '../../storage/context';
import type { Job, Log } from '../../system/job';
import { fromRoot } from '../../system/shown-path';
import type { PlannedCell } from './cells';
import { cellsOf } from './cells';
import { mayHaveClashed } from './clashes';
import type { CellOrder } from './run-cell';
import { runCell } from './run-cell';
import { usualSuites } from './suites';

export interface TestOrder {
  scope: Scope;
  /** By default, those of haft.json or with the usual names. */
  suites?: readonly ChosenBuild[];
  /** By default, the pinned one. */
  versions?: readonly string[];
  /** By default, all that a suite has. */
  targets?: readonly string[];
  /** The time limit of a cell. */
  seconds?: number;
  /** How many cells run at once. */
  jobs?: number;
  wrap?: TrialRequest['wrap'];
  /** `ended` is the cell that has just ended, if one has. */
  onChange?(cells: readonly LoggedCell[], ended?: LoggedCell): void;
  /** Where a cell's output goes as it comes. */
  logOf?(index: number, total: number): Log | undefined;
}

export type LoggedCell = TestCell & { log: LogLine[] };

const usualSeconds = 600;
const passedAlone = 'It passed alone, after failing beside cells that share its files or ports.';

function plan(context: Context, { scope, suites = usualSuites(context, scope.folder), targets = [] }: TestOrder) {
  const asked = [...new Set(targets)];
  return suites.map((suite): PlannedCell[] => {
    try {
      const cells = cellsOf(context, scope, suite, asked);
      return [...new Map(cells.map((cell) => [cell.target, cell])).values()];
    } catch (error) {
      if (suites.length === 1 || errorCode(error) === 'unknown-target') throw error;
      // One broken file must not keep the other suites from running.
      const steps = () => {
        throw error;
      };
      return (asked.length > 0 ? asked : ['interp']).map((target) => ({ request: suite, target, steps }));
    }
  });
}

/** Builds and runs each suite on each target with each version. A cell's failure is part of the result. */
export async function runTests(context: Context, order: TestOrder, job: Job): Promise<LoggedCell[]> {
  const { scope, seconds = usualSeconds, jobs = availableParallelism(), wrap, onChange, logOf } = order;
  requirePatches(scope);
  const versions = order.versions?.length ? [...new Set(requireVersions(order.versions))] : [scope.version];
  const orders = plan(context, order).flatMap((ofSuite) =>
    versions.flatMap((version) => ofSuite.map((planned): CellOrder => ({ scope, planned, version, seconds, wrap }))),
  );
  const cells = orders.map(({ planned: { request, target }, version }): LoggedCell => {
    const { file, configuration } = request;
    return {
      file: fromRoot(scope.folder, file),
      configuration,
      haxe: version,
      target,
      state: 'waiting',
      problems: [],
      log: [],
    };
  });
  const update = (index: number, changes: Partial<LoggedCell>) => {
    const cell = { ...(cells[index] as LoggedCell), ...changes };
    cells[index] = cell;
    const hasEnded = ({ state }: TestCell) => state !== 'waiting' && state !== 'running';
    const done = cells.filter(hasEnded).length;
    job.report?.(`${done} of ${cells.length} done`, done / cells.length);
    onChange?.(cells, hasEnded(cell) ? cell : undefined);
    return cell;
  };
  const isSideBySide = jobs > 1 && orders.filter(({ planned }) => !planned.skipped).length > 1;
  const doubted: number[] = [];
  const run = async (index: number, isAlone: boolean) => {
    const cellOrder = orders[index] as CellOrder;
    const { request } = cellOrder.planned;
    if (job.signal.aborted) return void update(index, { state: 'stopped' });
    update(index, { state: 'running' });
    const startedAt = Date.now();
    const log = logOf?.(index, cells.length) ?? (() => undefined);
    const outcome = await runCell(context, cellOrder, { signal: job.signal, log }).catch((error) =>
      job.signal.aborted ? undefined : Promise.reject(error),
    );
    if (!isAlone && outcome?.cause === 'test' && mayHaveClashed(request.cwd, startedAt, outcome.log)) {
      doubted.push(index);
      return void update(index, { state: 'waiting' });
    }
    const note = doubted.includes(index) && outcome?.state === 'passed' && { reason: passedAlone };
    const { target, haxe, problems } = update(index, { state: 'stopped', ...outcome, ...note });
    reportProblems(context, request, `${target}, Haxe ${haxe}`, problems);
  };
  onChange?.(cells);
  setMaxListeners(0, job.signal);
  const limit = pLimit(jobs);
  // All end before a failure is thrown, so that each has put the output back.
  const results = await Promise.allSettled(orders.map((_, index) => limit(run, index, !isSideBySide)));
  for (const result of results) if (result.status === 'rejected') throw result.reason;
  for (const index of doubted) await run(index, true);
  return cells;
}
