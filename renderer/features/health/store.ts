import { create } from 'zustand';
import { describeShims } from '../../../shared/shims';
import { call } from '../../app/engine';
import { attempt, notify } from '../../app/notices';

interface HealthState {
  /** Rises to have everything examined again. */
  round: number;
  /** The finding that is being repaired, or `shims`. */
  busyWith?: string;
  /** Other programs' files that the user is being asked about. */
  obstacles?: string[];
}

export const useHealth = create<HealthState>(() => ({ round: 0 }));

export const checkAgain = (): void => useHealth.setState(({ round }) => ({ round: round + 1 }));

async function change(busyWith: string, work: () => Promise<unknown>): Promise<void> {
  useHealth.setState({ busyWith });
  await attempt(work);
  useHealth.setState({ busyWith: undefined });
  checkAgain();
}

export const repair = (id: string): Promise<void> => change(id, () => call('health.repair', { id }));

export function changeShims(verb: 'install' | 'replace' | 'uninstall'): Promise<void> {
  useHealth.setState({ obstacles: undefined });
  return change('shims', async () => {
    const { obstacles } = await call('shims.status', {});
    if (verb === 'install' && obstacles.length > 0) return useHealth.setState({ obstacles });
    const status = await (verb === 'uninstall'
      ? call('shims.uninstall', {})
      : call('shims.install', { force: verb === 'replace' }));
    notify({ tone: 'success', message: verb === 'uninstall' ? 'The shims were removed.' : describeShims(status) });
  });
}
