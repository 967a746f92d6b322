import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { createDispatch } from '../../electron/engine/api';
import { Session } from '../../electron/engine/operations/session';
import { lixEnvironment, lixScript } from '../setup/lix';
import { read, readTree } from '../support/files';
import { installLargeLibrary, peakMegabytes } from '../support/memory';
import { haftScript } from '../support/places';
import { haxerc } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { classesProject, downloadProject, graphProject } from './fixtures';
import { heading, mediansOf, ms, report, time } from './measure';

export function timed(
  sandbox: Sandbox,
  cwd: string,
  [program, ...args]: string[],
  env?: Record<string, string | undefined>,
): () => Promise<number> {
  return () =>
    time(async () => {
      const { code, stdout, stderr } = await sandbox.run(program, args, { cwd, env });
      if (code !== 0) throw new Error(`${args.join(' ')} failed:\n${stdout}${stderr}`);
    });
}

export const fromEmptyCache = (sandbox: Sandbox, measure: () => Promise<number>) => () => {
  rmSync(sandbox.cache, { recursive: true, force: true });
  return measure();
};

const reportSpeedUp = (work: string, [lix, haft]: number[], target: number) =>
  report(lix / haft >= target, work, ms(lix), ms(haft), `${(lix / haft).toFixed(2)} times as fast`, `${target} times`);

async function rebuilds(sandbox: Sandbox, cold: (project: string) => () => Promise<number>): Promise<number[]> {
  const { project, edit } = classesProject(sandbox);
  const afterEdit = (build: () => Promise<unknown>) => async () => {
    const word = edit();
    const took = await time(build);
    if (!read(project, 'out.js').includes(word)) throw new Error('The output lacks the edit.');
    return took;
  };
  const session = new Session(sandbox.host());
  await session.projects.open(project);
  const call = createDispatch(session, {});
  let onBuilt: (value?: unknown) => void;
  session.context.events.on('build.changed', ({ milliseconds }) => milliseconds !== undefined && onBuilt());
  const nextBuild = () =>
    new Promise((resolve) => {
      onBuilt = resolve;
    });
  const [coldTime = 0] = await mediansOf(9, [afterEdit(cold(project))]);
  await Promise.all([nextBuild(), call('build.watch', { project, isOn: true })]);
  const [watchedTime = 0] = await mediansOf(9, [afterEdit(nextBuild)]).finally(() => session.close());
  return [coldTime, watchedTime];
}

export async function besideLix(sandbox: Sandbox): Promise<void> {
  const env = lixEnvironment(sandbox);
  const lix = (cwd: string, script: Parameters<typeof lixScript>[0], args: string[]) =>
    timed(sandbox, cwd, [process.execPath, lixScript(script), ...args], env);
  const haft = (cwd: string, ...args: string[]) => timed(sandbox, cwd, [process.execPath, haftScript, ...args]);
  heading('Work', 'lix', 'Haft', 'Ratio');

  const downloads = await downloadProject(sandbox, 30);
  sandbox.mirror.latencyMilliseconds = 50;
  const cold = [lix(downloads, 'lix', ['download']), haft(downloads, 'download')].map((measure) =>
    fromEmptyCache(sandbox, measure),
  );
  reportSpeedUp('Download all: 30 libraries of 60 files, 50 ms a request', await mediansOf(3, cold), 10);
  reportSpeedUp(
    'The same, with nothing missing',
    await mediansOf(41, [lix(downloads, 'lix', ['download']), haft(downloads, 'download')]),
    1.8,
  );

  const byNumber = sandbox.project({ ...readTree(downloads), '.haxerc': haxerc('4.3.6') }, 'by number');
  reportSpeedUp(
    'The same, with Haxe pinned by number, so that lix asks haxe.org',
    await mediansOf(41, [lix(byNumber, 'lix', ['download']), haft(byNumber, 'download')]),
    1.8,
  );

  const compiler = timed(sandbox, downloads, [join(sandbox.haxeRoot, 'versions', '4.3.6', 'haxe'), '--version']);
  const [bare, viaLix, viaHaft] = await mediansOf(41, [
    compiler,
    lix(downloads, 'haxeshim', ['--version']),
    haft(downloads, 'haxe', '--version'),
  ]);
  const share = (viaHaft - bare) / (viaLix - bare);
  report(
    share <= 0.75,
    'What the shim adds to `haxe --version`',
    ms(viaLix - bare),
    ms(viaHaft - bare),
    `${share.toFixed(2)} of lix's`,
    '0.75 at most',
  );

  const graph = graphProject(sandbox, 21);
  const path = ['path', 'lib21g0'];
  reportSpeedUp(
    '`haxelib path`, 20 dependencies',
    await mediansOf(41, [lix(graph, 'haxelibshim', path), haft(graph, 'haxelib', ...path)]),
    1.3,
  );
  reportSpeedUp(
    'Rebuild after a one-file edit, 200 classes, JS',
    await rebuilds(sandbox, (project) => lix(project, 'haxeshim', ['build.hxml'])),
    4,
  );
}

export async function atTenTimesTheSize(sandbox: Sandbox): Promise<void> {
  heading('Work', 'At its size', 'At ten times', 'Growth in time, memory');
  const compare = async (
    work: string,
    projects: string[],
    args: string[],
    prepare = (measure: () => Promise<number>) => measure,
  ) => {
    const times = await mediansOf(
      3,
      projects.map((cwd) => prepare(timed(sandbox, cwd, [process.execPath, haftScript, ...args]))),
    );
    const peaks: number[] = [];
    for (const cwd of projects) peaks.push(await prepare(() => peakMegabytes(sandbox, cwd, args))());
    const growth = [times, peaks].map(([small, large]) => large / small);
    const cells = projects.map((_, index) => `${ms(times[index])}, ${Math.round(peaks[index])} MB`);
    report(
      growth.every((factor) => factor <= 10),
      work,
      ...cells,
      growth.map((factor) => factor.toFixed(1)).join(', '),
      '10 at most',
    );
  };
  sandbox.mirror.latencyMilliseconds = 50;
  const downloads = [await downloadProject(sandbox, 30), await downloadProject(sandbox, 300)];
  await compare('`haft download`, 30 libraries', downloads, ['download'], (measure) =>
    fromEmptyCache(sandbox, measure),
  );
  const graphs = [graphProject(sandbox, 300), graphProject(sandbox, 3000)];
  await compare('Resolving arguments, 300 libraries', graphs, ['haxe', '--run', 'resolve-args', 'build.hxml']);
  await compare('`haft graph`, 300 libraries', graphs, ['graph']);
  await compare('`haft diff`, 300 libraries', graphs, ['diff']);

  heading('Work', 'Most memory held');
  for (const format of ['zip', 'tar.gz'] as const) {
    const peak = await installLargeLibrary(sandbox, format);
    report(peak < 250, `Installing a ${format} of 500 MB`, `${Math.round(peak)} MB`, 'Under 250 MB');
  }
}
