import { relative } from 'node:path';
import { isInside, withForwardSlashes } from './paths';

/** A path as it is shown: from the project's root if it lies inside, else whole. */
export const fromRoot = (project: string, path: string): string =>
  isInside(project, path) ? withForwardSlashes(relative(project, path)) : path;
