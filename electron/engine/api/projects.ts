import { resolve } from 'node:path';
import { parseCloneAddress } from '../../../shared/clone-address';
import type { HandlersOf } from '../../../shared/contract/call';
import type { healthCalls } from '../../../shared/contract/health';
import type { homeCalls } from '../../../shared/contract/home';
import type { lockCalls } from '../../../shared/contract/lock';
import type { projectCalls } from '../../../shared/contract/projects';
import type { JobKind } from '../../../shared/contract/tasks';
import type { toolchainCalls } from '../../../shared/contract/toolchain';
import type { Failure } from '../../../shared/errors';
import { HaftError } from '../../../shared/errors';
import { listWords } from '../../../shared/format';
import type { Examined } from '../health/check';
import type { DownloadReport } from '../install/download-all';
import { lockProject, pinHaxe } from '../operations/changes';
import type { Operation } from '../operations/context';
import { bundleProject, download, lockStatus, verifyAgainstLock } from '../operations/downloads';
import { examine } from '../operations/health';
import {
  cloneProjects,
  initProject,
  innerProjects,
  listProjects,
  newProjectFolder,
  openProjectInEditor,
  rememberProject,
  scanForProjects,
  setUpVsCode,
} from '../operations/projects';
import type { Session } from '../operations/session';
import { chooseHashLink, hashLinkStatus, haxeCatalog } from '../operations/toolchain';
import type { Scope } from '../project/scope';
import { logFailure } from '../system/job';
import { realPath, withHome } from '../system/paths';

type Calls = typeof projectCalls & typeof homeCalls & typeof toolchainCalls & typeof lockCalls & typeof healthCalls;

export function projectHandlers(session: Session): HandlersOf<Calls> {
  const { context, projects } = session;
  const pathIn = (project: string, typed: string) => resolve(project, withHome(context.host, typed));
  /** The log keeps every failure, of which a notice can show only a few. */
  const logged = async <Result extends { failures: Failure[] }>(project: string, work: Promise<Result>) => {
    const result = await work;
    for (const failure of result.failures)
      if (failure.code !== 'cancelled') logFailure(session.logs.of(project), failure);
    return result;
  };
  const downloadFor = async (kind: JobKind, project: string, from?: string) => {
    const work: Operation<Scope, DownloadReport> = async (_, scope, job) => {
      const report = await logged(project, download(context, { scope, from }, job));
      if (report.downloaded.length > 0)
        job.log('success', `${from ? 'Restored' : 'Downloaded'} ${listWords(report.downloaded)}.`);
      return report;
    };
    const { downloaded, failures } = await session.run({ kind, project }, work, session.scope(project));
    return { downloaded: downloaded.length, failures };
  };
  let examined: { project?: string; checks: Promise<Examined[]> } | undefined;

  return {
    'projects.list': () => projects.list(),
    'projects.open': ({ path }) => projects.open(path),
    'projects.refresh': ({ project }) => projects.refresh(project),
    'projects.locate': ({ project, path }) => projects.open(path, project),
    'projects.downloadAll': ({ project }) => downloadFor('download', project),
    'projects.init': async ({ project }) => {
      await session.run({ kind: 'create', project }, initProject, { folder: project });
      return projects.refresh(project);
    },
    'projects.create': async ({ parent, name, ...options }) => {
      const folder = newProjectFolder(context.host, parent, name.trim());
      const create = () => session.run({ kind: 'create', detail: folder }, initProject, { folder, ...options });
      await context.tasks.onBehalfOf(realPath(folder), create);
      return projects.open(folder);
    },
    'home.list': () => listProjects(context),
    'home.forget': ({ path }) => projects.forget(path),
    'home.remember': ({ path }) => {
      rememberProject(session.owner(path));
      context.events.emit('project.listed', { path });
    },
    'home.scan': ({ folder }) => session.run({ kind: 'scan', detail: folder }, scanForProjects, folder),
    'home.clone': async ({ address, parent, name }) => {
      const input = {
        ...parseCloneAddress(withHome(context.host, address.trim())),
        folder: newProjectFolder(context.host, parent, name.trim()),
      };
      const [first, ...others] = await session.run({ kind: 'clone', detail: input.folder }, cloneProjects, input);
      return projects.open((others.length === 0 && first) || input.folder);
    },
    'home.inner': ({ project }) => innerProjects(context, project, session.quietJob),
    'editor.openProject': ({ project }) => openProjectInEditor(context, project),
    'editor.setUpVsCode': ({ project }) => setUpVsCode(context, session.scope(project)),

    'haxe.catalog': ({ refresh }) => haxeCatalog(context, refresh),
    'haxe.use': ({ project, version }) =>
      session.run({ kind: 'use', project, detail: version }, pinHaxe, { folder: project, version }),
    'hashlink.status': async ({ project }) => {
      await context.host.envReady;
      return hashLinkStatus(context.host, session.scope(project));
    },
    'hashlink.use': async ({ project, choice }) => {
      await chooseHashLink(context, session.scope(project), choice, project);
      projects.refresh(project);
    },

    'lock.status': ({ project }) => lockStatus(context, session.scope(project)),
    'lock.mismatches': async ({ project }) => {
      const failures = await verifyAgainstLock(
        context,
        { scope: session.scope(project), staysLocal: true },
        session.quietJob,
      );
      return failures.filter(({ code }) => code === 'cache-mismatch');
    },
    'lock.write': ({ project, trustCache }) =>
      logged(
        project,
        session.run({ kind: 'lock', project }, lockProject, { scope: session.scope(project), trustCache }),
      ),
    'bundle.write': ({ project, file }) =>
      logged(
        project,
        session.run({ kind: 'bundle', project }, bundleProject, {
          scope: session.scope(project),
          file: pathIn(project, file),
        }),
      ),
    'bundle.restore': ({ project, file }) => downloadFor('bundle', project, pathIn(project, file)),

    'health.examine': async ({ project }) => {
      const checks = examine(context, project ? () => session.scope(project) : undefined, session.quietJob);
      examined = { project, checks };
      return (await checks).map((check) => ({
        ...check,
        findings: check.findings.map(({ fix: _, ...shown }) => shown),
      }));
    },
    'health.repair': async ({ id }) => {
      const fix = (await examined?.checks)
        ?.flatMap(({ findings }) => findings)
        .find((finding) => finding.id === id)?.fix;
      if (!fix) throw new HaftError('no-repair', 'That finding is out of date.', 'Check again.');
      await session.run(
        { kind: 'repair', project: examined?.project, detail: id },
        (_, __, job) => fix(job),
        undefined,
      );
    },
  };
}
