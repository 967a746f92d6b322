import { join } from 'node:path';
import type { ProjectSummary } from '../../../shared/contract/home';
import type { Project } from '../../../shared/contract/projects';
import { orElse } from '../../../shared/errors';
import { lackOf } from '../../../shared/project-lack';
import { latestResult } from '../build/results/history';
import { describe, formatOf } from '../formats';
import { buildFilesIn } from '../formats/build-files';
import { manifestName } from '../formats/manifest';
import { otherFrameworkIn } from '../formats/other-frameworks';
import { readingOf } from '../graph/pins/reading';
import type { Context } from '../storage/context';
import { readCheckout, repositoryRoot } from '../system/git-folder';
import { pacer } from '../system/pace';
import { isFile } from '../system/paths';
import { listedProjects } from './project-list';
import { projectStatus } from './project-status';

/** Each builds on the next. */
const frameworks = ['Flixel', 'OpenFL', 'Lime', 'Heaps'];

function kindOf({ layout, host }: Context, { path, libraries, unpinned, buildFiles }: Project): string | undefined {
  const files = buildFilesIn(path, '*');
  const kinds = files.map((file) => formatOf(join(path, file))?.kind);
  const other = otherFrameworkIn(path)?.name ?? (kinds.includes('nme') ? 'NME' : undefined);
  if (other) return other;
  if (isFile(join(path, manifestName)) && !kinds.includes('lime')) return 'Library';
  const reading = readingOf({ folder: path, layout, env: host.env }, host.platform);
  const likeliest = libraries.length === 0 ? (buildFiles[0] ?? files[0]) : undefined;
  // One of Lime's targets is enough to tell, and is read in a fraction of the time.
  const target = buildFiles.length === 0 ? 'html5' : undefined;
  const asked = likeliest ? describe(reading, { file: join(path, likeliest), cwd: path, target }).libraries : libraries;
  const names = [...asked.map(({ name }) => name), ...unpinned].map((name) => name.toLowerCase());
  const framework = frameworks.find((name) => names.includes(name.toLowerCase()));
  return framework ?? (kinds.includes('lime') ? 'Lime' : kinds.includes('flow') ? 'Flow' : kinds[0]);
}

function summaryOf(context: Context, path: string): ProjectSummary {
  const project = projectStatus(context, path);
  const lack = lackOf(project);
  const build = latestResult({ layout: context.layout, folder: path });
  const top = project.state === 'gone' ? undefined : repositoryRoot(path);
  const { branch, commit } = (top && orElse(() => readCheckout(top), undefined)) || {};
  return {
    path,
    name: project.name,
    haxe: project.haxe?.version ?? null,
    kind: kindOf(context, project) ?? null,
    state: project.state,
    lacks: lack?.text ?? null,
    needsMending: lack?.tone === 'danger',
    branch: branch ?? commit?.slice(0, 7) ?? null,
    lastBuild: build ? { state: build.state, file: build.file, startedAt: build.startedAt } : null,
  };
}

/** Every known project, by name. It starts no program. */
export async function listProjects(context: Context): Promise<ProjectSummary[]> {
  const pace = pacer();
  const summaries: ProjectSummary[] = [];
  for (const path of listedProjects(context.layout)) {
    await pace();
    summaries.push(summaryOf(context, path));
  }
  const keyOf = ({ name, path }: ProjectSummary) => `${name.toLowerCase()}\0${path}`;
  return summaries.sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
}
