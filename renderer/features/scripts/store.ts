import { create } from 'zustand';
import type { Runnable } from '../../../shared/contract/terminal';
import { splitWords } from '../../../shared/words';
import { call } from '../../app/engine';
import { showPanel } from '../../app/navigation';
import { attempt } from '../../app/notices';
import { cancelJob } from '../../state/jobs';
import { saveAll } from '../../state/open-files';

interface ScriptsState {
  /** The arguments as typed, by `keyOf`. */
  typed: Record<string, string>;
}

export const useScripts = create<ScriptsState>(() => ({ typed: {} }));

export const keyOf = (project: string, { kind, name }: Runnable): string => `${kind} ${name} ${project}`;

export async function runScript(project: string, runnable: Runnable): Promise<void> {
  const args = splitWords(useScripts.getState().typed[keyOf(project, runnable)] ?? '');
  if (!(await saveAll(project))) return;
  showPanel('log');
  await attempt(call('scripts.run', { project, kind: runnable.kind, name: runnable.name, args }));
}

export const stopScript = (project: string) => cancelJob('script', project);

export const openTerminal = (project: string) => attempt(call('terminal.open', { project }));
