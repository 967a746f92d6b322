import type { ChangeRequest } from '../../../shared/contract/libraries';
import type { PreparedPlan } from '../plan/draft';
import { type Judge, planTriedUpdates } from '../plan/updates/try';
import type { Scope } from '../project/scope';
import type { Context } from '../storage/context';
import type { Builder } from './builder';
import type { BuildRequest } from './choice/targets';
import { buildOnTrial } from './trials';

interface Options extends Pick<Judge, 'isApplied' | 'onStep'> {
  scope: Scope;
  request: Extract<ChangeRequest, { kind: 'update' }>;
  build: BuildRequest;
  signal: AbortSignal;
}

/** Lets real builds judge a project's updates. `signal` ends the trials, and so does stopping the builder. */
export async function tryUpdates(context: Context, builder: Builder, options: Options): Promise<PreparedPlan> {
  const { scope, request, build, signal, ...rest } = options;
  const stop = () => void builder.stop();
  signal.throwIfAborted();
  const trials = builder.runTrials((job, wrap) => {
    const judge: Judge = {
      ...rest,
      subject: build,
      async build(trialScope) {
        const { state, error } = await buildOnTrial(context, trialScope, build, job, { wrap });
        return state === 'succeeded' ? undefined : (error ?? { kind: 'error', message: 'The build was stopped.' });
      },
    };
    return planTriedUpdates(context, scope, request, judge, job);
  });
  signal.addEventListener('abort', stop);
  return trials.finally(() => signal.removeEventListener('abort', stop));
}
