import { join, relative } from 'node:path';
import { isPatched, patchFolderOf, withoutPatchLine } from '../../../../shared/pins/patch';
import { pinFileName } from '../../../../shared/pins/pin';
import { patchFilesOf } from '../../graph/pins/patches';
import type { ProjectState } from '../../project/state';
import type { Layout } from '../../storage/layout';
import { writeAtomically } from '../../system/atomic-write';
import { isInside } from '../../system/paths';
import { withScratch } from '../../system/staging';

/**
 * Lends a state for a trial build, whose pins read the patches as that state has them, and not as they are on the disk.
 * `named` turns a path of the trial's into the project's.
 */
export function withPatchesOnTrial<Result>(
  layout: Layout,
  state: ProjectState,
  work: (state: ProjectState, named: (path: string) => string) => Promise<Result>,
): Promise<Result> {
  const isChanged = (name: string) =>
    [...state.edits.keys()].some((path) => path.startsWith(`${patchFolderOf(name)}/`));
  const pins = state.pins.all().flatMap(({ pin }) => (pin && isPatched(pin) && isChanged(pin.name) ? pin : []));
  if (pins.length === 0) return work(state, (path) => path);
  return withScratch(layout.staging, (scratch) => {
    let tried = state;
    for (const pin of pins) {
      const folder = patchFolderOf(pin.name);
      for (const path of patchFilesOf(state, pin.name))
        writeAtomically(join(scratch, folder, path), state.bytes(`${folder}/${path}`) ?? '', { isExpendable: true });
      tried = tried.with(pinFileName(pin.name), Buffer.from(`${withoutPatchLine(pin)}\n-cp ${join(scratch, folder)}`));
    }
    return work(tried, (path) => (isInside(scratch, path) ? join(state.folder, relative(scratch, path)) : path));
  });
}
