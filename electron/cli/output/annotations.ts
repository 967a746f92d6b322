import { formatPlace } from '../../../shared/problems/place';
import type { Problem } from '../../../shared/problems/reader';
import type { Environment } from '../../engine/system/environment';
import type { EventBus } from '../../engine/system/events';
import { repositoryRoot } from '../../engine/system/git-folder';
import { isInside, realPath } from '../../engine/system/paths';
import { fromRoot } from '../../engine/system/shown-path';
import { printable, remark } from './terminal';

const escapeData = (text: string) => text.replace(/[%\r\n]/g, encodeURIComponent);
const escapeProperty = (text: string) => text.replace(/[%\r\n:,]/g, encodeURIComponent);

/** A workflow command of GitHub Actions. It can mark only a file of the checkout. */
export function annotationOf(workspace: string, title: string, { kind, message, place }: Problem): string {
  const file = place && realPath(place.file);
  const isMarked = place && file && isInside(workspace, file);
  const where = isMarked ? { file: fromRoot(workspace, file), line: place.line, col: place.column } : {};
  const properties = Object.entries({ ...where, title }).flatMap(([name, value]) =>
    value === undefined ? [] : `${name}=${escapeProperty(printable(String(value)))}`,
  );
  const text = place && !isMarked ? `${formatPlace(place)}: ${message}` : message;
  return `::${kind} ${properties.join(',')}::${escapeData(printable(text))}`;
}

/** In GitHub Actions, marks each problem once. The runner reads stderr too, and stdout may carry JSON. */
export function annotateProblems(events: EventBus, { GITHUB_ACTIONS, GITHUB_WORKSPACE }: Environment): void {
  if (GITHUB_ACTIONS !== 'true') return;
  const workspace = realPath(GITHUB_WORKSPACE || repositoryRoot(process.cwd()) || process.cwd());
  const marked = new Set<string>();
  events.on('problems.reported', ({ title, problems }) => {
    for (const problem of problems) {
      const key = JSON.stringify([problem.message, problem.place ?? title]);
      if (!marked.has(key)) remark(annotationOf(workspace, title, problem));
      marked.add(key);
    }
  });
}
