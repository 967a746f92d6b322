import { create } from 'zustand';
import { emptyRef, type PinCommit } from '../../../shared/contract/graph';
import { showView } from '../../app/navigation';
import { useProjects } from '../../state/projects';

export type GraphMode = 'graph' | 'changes' | 'history';

interface GraphState {
  mode: GraphMode;
  from: string;
  /** Absent means the working tree. */
  to?: string;
  /** In the history. */
  commit?: PinCommit;
  historyOf?: string;
  /** The build file that the graph is narrowed to. Empty means all; absent, that the user has not chosen. */
  root?: string;
  selected?: string;
  query: string;
  /** Set while a graph is drawn. */
  canvas?: { exportSvg(): void; fit(): void };
}

const initial = {
  mode: 'graph',
  from: 'HEAD',
  to: undefined,
  commit: undefined,
  historyOf: undefined,
  root: undefined,
  selected: undefined,
  query: '',
} as const;

export const useGraphView = create<GraphState>(() => initial);

/** How many pins differ from HEAD, by project, as the status bar last found. */
export const useChangedPins = create<Record<string, number>>(() => ({}));

export const selectNode = (selected: string | undefined): void => useGraphView.setState({ selected });

export function showMode(mode: GraphMode, changes: Partial<GraphState> = {}): void {
  useGraphView.setState({ mode, selected: undefined, ...changes });
  showView('graph');
}

/** The two sides that are being compared, if any. */
export function comparisonOf({ mode, from, to, commit }: GraphState): { from: string; to?: string } | undefined {
  if (mode === 'changes') return { from, to };
  return mode === 'history' && commit ? { from: commit.parent ?? emptyRef, to: commit.id } : undefined;
}

/** Refs and nodes mean nothing in another project. */
export function resetWithProject(): void {
  useProjects.subscribe(
    (state, previous) =>
      state.current !== previous.current && useGraphView.setState({ ...initial, mode: useGraphView.getState().mode }),
  );
}
