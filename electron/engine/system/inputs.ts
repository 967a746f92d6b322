import { isFile, isFolder, namesIn } from './paths';
import { stampOf } from './walk';

/** Something on the disk that a result rests on: a file's contents, a folder's names, or whether a path is either. */
export interface Input {
  path: string;
  aspect: 'contents' | 'names' | 'kind';
}

export const keyOf = ({ aspect, path }: Input): string => `${aspect} ${path}`;

/** Changes whenever that aspect of the path does. */
export function fingerprintOf({ path, aspect }: Input): string {
  if (aspect === 'contents') return stampOf(path);
  if (aspect === 'names') return namesIn(path).join('/');
  return isFolder(path) ? 'folder' : isFile(path) ? 'file' : '';
}

/** Whether the path has changed since that time, so that what was read then may differ from what is there now. */
export const hasChangedSince = (path: string, time: number): boolean => Number(stampOf(path).split(':')[3]) >= time;
