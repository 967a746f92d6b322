import type { CheckedRelease, Exported } from '../../../shared/contract/release';
import { HaftError } from '../../../shared/errors';
import type { Builder } from '../build/builder';
import type { ExportOrder } from '../release/export';
import type { ReleaseOrder } from '../release/publish';
import type { LoggedCell, TestOrder } from '../release/test';
import { removeTree } from '../system/files';
import { isFile } from '../system/paths';
import type { Operation } from './context';

export { mayHaveTests, suiteNamed, testChoicesOf, usualSuites } from '../release/test/suites';

/** A project's builds wait while its tests or its export may be writing the same output. */
interface Beside {
  builder: Builder;
}

/** Builds and runs the tests on each target and version. */
export const testProject: Operation<Omit<TestOrder, 'wrap'> & Beside, LoggedCell[]> = async (
  context,
  { builder, ...order },
  job,
) => {
  const { runTests } = await import('../release/test');
  return builder.runTrials(({ signal }, wrap) => runTests(context, { ...order, wrap }, { ...job, signal }), job.signal);
};

/** Makes the zip for players. */
export const exportProject: Operation<Omit<ExportOrder, 'wrap'> & Beside, Exported> = async (
  context,
  { builder, ...order },
  job,
) => {
  const { exportBuild } = await import('../release/export');
  return builder.runTrials(
    ({ signal }, wrap) => exportBuild(context, { ...order, wrap }, { ...job, signal }),
    job.signal,
  );
};

/** Makes and checks a library's zip. The upload is haxelib's, in a terminal. */
export const checkRelease: Operation<ReleaseOrder, CheckedRelease> = async (context, order, job) =>
  (await import('../release/publish')).makeRelease(context, order, job);

/** Serves a zip's own contents in the project's preview, and gives the address. They are unpacked into `folder`. */
export const playExport: Operation<Beside & { file: string; folder: string }, string> = async (
  { host },
  { builder, file, folder },
  job,
) => {
  if (!isFile(file)) throw new HaftError('no-file', `${file} no longer exists.`, 'Export again.');
  await removeTree(folder);
  const root = await (await import('../release/zip')).unpackWhole(host, file, folder, job.signal);
  await builder.launcher.launch({ site: { root } }, builder.output, () => undefined);
  builder.launcher.showInPreview([]);
  return builder.activity.preview ?? '';
};
