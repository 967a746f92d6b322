import { dirname } from 'node:path';
import { describeWhereItRuns } from '../formats';
import { buildFilesBelow } from '../formats/build-files';
import { readingOf } from '../graph/pins/reading';
import { placeOf } from '../project/scope';
import type { Context } from '../storage/context';
import type { Job } from '../system/job';
import { findProjects, isProjectFolder } from './scan';

/** The projects below a folder that is none itself. A build file in a subfolder whose paths count from the top makes it one. */
export async function innerProjects(context: Context, folder: string, job: Job): Promise<string[]> {
  if (isProjectFolder(folder)) return [];
  const reading = readingOf(placeOf(context, folder), context.host.platform);
  const runsAtTop = (file: string) => describeWhereItRuns(reading, file, dirname(file)).cwd === folder;
  return buildFilesBelow(reading).some(runsAtTop) ? [] : findProjects(context, folder, job);
}
