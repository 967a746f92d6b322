import { create } from 'zustand';
import type { Runnable } from '../../../shared/contract/terminal';
import { splitWords } from '../../../shared/words';
import { call } from '../../app/engine';
import { showPanel } from '../../app/navigation';
import { attempt } from '../../app/notices';
import { saveAll } from '../../state/open-files';

interface ScriptsState {
  /** By project. */
  running: Record<string, Runnable | undefined>;
  /** The arguments as typed, by `keyOf`. */
  typed: Record<string, string>;
}

export const useScripts = create<ScriptsState>(() => ({ running: {}, typed: {} }));

export const keyOf = (project: string, { kind, name }: Runnable): string => `${kind} ${name} ${project}`;

export async function runScript(project: string, runnable: Runnable): Promise<void> {
  const setRunning = (now?: Runnable) =>
    useScripts.setState(({ running }) => ({ running: { ...running, [project]: now } }));
  const args = splitWords(useScripts.getState().typed[keyOf(project, runnable)] ?? '');
  if (!(await saveAll(project))) return;
  setRunning(runnable);
  showPanel('log');
  await attempt(call('scripts.run', { project, kind: runnable.kind, name: runnable.name, args }));
  setRunning();
}

export const stopScript = (project: string) => attempt(call('scripts.stop', { project }));

export const openTerminal = (project: string) => attempt(call('terminal.open', { project }));
