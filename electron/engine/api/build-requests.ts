import { dirname, resolve } from 'node:path';
import { HaftError } from '../../../shared/errors';
import { splitWords } from '../../../shared/words';
import type { Order } from '../build/builder';
import { choicesOf } from '../build/choice/choices';
import { type FoundBuildFile, findBuildFile, namedBuildFile, severalMatches } from '../build/choice/modes';
import { chosenRequest, chosenTargets } from '../build/choice/plan';
import { isReallyInside } from '../system/paths';
import type { Session } from './session';

export interface Asked {
  project: string;
  viewing?: string;
  file?: string;
}

export function requireInProject(project: string, file: string): string {
  const path = resolve(project, file);
  if (isReallyInside(project, path)) return path;
  throw new HaftError('outside-project', `${path} is outside the project.`, `Choose a file inside ${project}.`);
}

export function buildFileFor({ context }: Session, { project, viewing, file }: Asked): FoundBuildFile {
  if (file) return { ...namedBuildFile(requireInProject(project, file), project), matches: [], mustAsk: false };
  return findBuildFile(context, project, viewing ? dirname(resolve(project, viewing)) : project);
}

/** What the window's Build stands for right now. */
export function orderFor(session: Session, asked: Asked): Omit<Order, 'action'> {
  const { context } = session;
  const found = buildFileFor(session, asked);
  if (found.mustAsk) throw severalMatches(found);
  const scope = session.scope(asked.project);
  return {
    ...chosenRequest(context, scope, found),
    runTarget: chosenTargets(context, scope, found).activeTarget,
    runArguments: splitWords(choicesOf({ layout: context.layout, folder: asked.project }).runArguments),
  };
}
