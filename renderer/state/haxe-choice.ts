import { toFailure } from '../../shared/errors';
import { call } from '../app/engine';
import { showPanel } from '../app/navigation';
import { notifyFailure } from '../app/notices';

const lastChoices = new Map<string, Promise<unknown>>();

/** After this long, the user is shown what the choice is waiting for, and can cancel it. */
const patienceMilliseconds = 400;

export function pickVersion(project: string, version: string): void {
  const timer = setTimeout(() => showPanel('downloads'), patienceMilliseconds);
  const choice = call('haxe.use', { project, version }).catch(async (error) => {
    const failure = toFailure(error);
    // A download's own row says how it failed.
    const tasks = await call('tasks.list', {}).catch(() => []);
    if (!tasks.some((task) => task.failure?.message === failure.message)) notifyFailure(failure);
  });
  lastChoices.set(
    project,
    choice.finally(() => clearTimeout(timer)),
  );
}

/** Settles once the last picked version is in .haxerc, so that a quick click after picking acts on it. */
export const versionSettled = async (project: string): Promise<unknown> => lastChoices.get(project);
