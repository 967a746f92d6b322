import type { HandlersOf } from '../../../shared/contract/call';
import type { ChangeRequest, libraryCalls } from '../../../shared/contract/libraries';
import { HaftError } from '../../../shared/errors';
import { nameKey } from '../../../shared/pins/pin';
import { tryUpdates } from '../build/update-trials';
import { readingOf } from '../graph/pins/reading';
import { makePlan, scopeForChange } from '../plan';
import { applyPlan } from '../plan/apply';
import type { PreparedPlan } from '../plan/draft';
import { undoableChange } from '../plan/history';
import { driftNotice } from '../plan/import/drift';
import { surveyProject } from '../plan/import/survey';
import { checkOutdated, movableSource } from '../plan/updates/outdated';
import { PinFolder } from '../project/pins';
import { registryEntry, registryOf, searchRegistry } from '../sources/registry';
import { orderFor } from './build-requests';
import type { WindowBuilders } from './builds';
import type { Session } from './session';

const mostResults = 60;

/** The server does not rank, so an exact name goes first, then names that begin with or hold the words. */
function ranked(names: string[], words: string): string[] {
  const typed = nameKey(words);
  const rank = (name: string) => [name === typed, name.startsWith(typed), name.includes(typed), true].indexOf(true);
  return names
    .sort((a, b) => rank(nameKey(a)) - rank(nameKey(b)) || a.length - b.length || a.localeCompare(b))
    .slice(0, mostResults);
}

export function libraryHandlers(session: Session, { builderOf }: WindowBuilders): HandlersOf<typeof libraryCalls> {
  const { context, projects } = session;
  const plans = new Map<string, { id: number; controller: AbortController; prepared?: PreparedPlan }>();
  let planCount = 0;
  const discard = (project: string) => {
    plans.get(project)?.controller.abort();
    plans.delete(project);
  };
  const lastTrials = new Map<string, Promise<unknown>>();
  const prepare = async (project: string, request: ChangeRequest, signal: AbortSignal) => {
    const scope = scopeForChange(context, project, request);
    if (request.kind !== 'update' || !request.trial) return makePlan(context, scope, request, signal);
    // The trials that these replace may still be ending their compiler.
    await lastTrials.get(project);
    const build = orderFor(session, { project, ...request.trial });
    const onStep = (step: string) => context.events.emit('plan.trying', { project, step });
    const trials = tryUpdates(context, builderOf(project), { scope, request, build, signal, onStep });
    lastTrials.set(
      project,
      trials.then(
        () => undefined,
        () => undefined,
      ),
    );
    return trials;
  };

  return {
    'libraries.search': async ({ words }) => ranked(await searchRegistry(context, registryOf(context), words), words),
    'libraries.about': ({ name }) => registryEntry(context, registryOf(context), name),
    'libraries.versions': async ({ project, name }) => {
      const pin = new PinFolder(project).get(name);
      const source = pin && movableSource(pin);
      return source?.kind === 'haxelib'
        ? (await registryEntry(context, registryOf(context, source), source.name)).versions
        : [];
    },
    'libraries.outdated': ({ project }) => checkOutdated(context, project),
    'libraries.importable': ({ project }) =>
      surveyProject(
        context.host,
        readingOf({ folder: project, layout: context.layout, env: context.host.env }, context.host.platform),
      ).files,
    'libraries.drift': ({ project }) => driftNotice(session.scope(project), context.host.platform),

    'plan.make': async ({ project, request }) => {
      discard(project);
      const entry: NonNullable<ReturnType<typeof plans.get>> = { id: ++planCount, controller: new AbortController() };
      plans.set(project, entry);
      entry.prepared = await session.job(project, ({ signal }) => prepare(project, request, signal), entry.controller);
      return { ...entry.prepared.plan, id: entry.id };
    },
    'plan.discard': ({ project }) => discard(project),
    'plan.apply': async ({ project, id, runHooks }) => {
      const { id: newest, prepared, controller } = plans.get(project) ?? {};
      if (!prepared || newest !== id)
        throw new HaftError('stale-plan', 'That preview is out of date.', 'Close it and start again.');
      await session.job(project, (job) => applyPlan(context, prepared, job, { runHooks }), controller);
      plans.delete(project);
      projects.refresh(project);
    },
    'plan.last': ({ project }) => undoableChange({ layout: context.layout, folder: project })?.title,

    'tokens.list': () => context.tokens.list(),
    'tokens.set': ({ host, token }) => context.tokens.store(host, token.trim()),
  };
}
