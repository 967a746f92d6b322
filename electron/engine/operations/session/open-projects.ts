import { basename, dirname, join } from 'node:path';
import type { Project } from '../../../../shared/contract/projects';
import { isActive } from '../../../../shared/contract/tasks';
import { HaftError } from '../../../../shared/errors';
import { lockName } from '../../../../shared/lock';
import { pinFolderName } from '../../../../shared/pins/pin';
import { projectFileName } from '../../../../shared/project-file';
import { formatOf } from '../../formats';
import { haxercName } from '../../project/haxerc';
import { maskName } from '../../project/mask';
import type { Context } from '../../storage/context';
import { openedProjects, projectRecord } from '../../storage/known-projects';
import { entriesOf, isFolder, realPath } from '../../system/paths';
import { watchFolders } from '../../system/watch';
import { forgetProject, locateProject } from '../../workspace/project-list';
import { projectStatus } from '../../workspace/project-status';

const toolFolders = ['scripts', 'plugins'];
const isProjectFile = (name: string) =>
  [pinFolderName, ...toolFolders, projectFileName, lockName, haxercName, maskName].includes(name) ||
  formatOf(name) !== undefined;
const refreshDelayMilliseconds = 150;

/** The projects in the sidebar, each watched for changes to its files. */
export class OpenProjects {
  private readonly watches = new Map<string, { close(): void }>();
  private readonly lastSeen = new Map<string, string>();
  private refreshTimer?: NodeJS.Timeout;

  constructor(private readonly context: Context) {
    context.events.on('task.changed', (task) => isActive(task) || this.refreshAllSoon());
  }

  paths(): string[] {
    return openedProjects(this.context.layout);
  }

  list(): Project[] {
    return this.paths().map((path) => this.look(path));
  }

  require(path: string): void {
    if (projectRecord.read({ layout: this.context.layout, folder: path })?.openedAt !== undefined) return;
    throw new HaftError('project-not-open', `${path} is not an open project.`, 'Open the folder first.');
  }

  /** Opens a folder, in the place of `replaces` if that is given. */
  async open(folder: string, replaces?: string): Promise<Project> {
    const path = realPath(folder);
    if (!isFolder(path))
      throw new HaftError('not-a-folder', `${folder} is not a folder.`, "Choose the project's folder.");
    const { settings, layout } = this.context;
    if (replaces && replaces !== path) {
      locateProject(this.context, replaces, path);
      this.unwatch(replaces);
      this.context.events.emit('project.closed', { path: replaces });
    }
    const owner = { layout, folder: path };
    if (projectRecord.read(owner)?.openedAt === undefined) projectRecord.write(owner, { path, openedAt: Date.now() });
    if (settings.read().lastProject !== path) await settings.update(() => ({ lastProject: path }));
    const project = this.look(path);
    this.context.events.emit('project.opened', project);
    return project;
  }

  forget(path: string): void {
    // Another process may have been first.
    if (projectRecord.read({ layout: this.context.layout, folder: path })) forgetProject(this.context, path);
    this.unwatch(path);
    this.context.events.emit('project.closed', { path });
  }

  /** Looks again, and tells the window. */
  refresh(path: string): Project {
    const project = this.look(path);
    this.context.events.emit('project.changed', project);
    return project;
  }

  /** For when the cache has changed, which any project may feel. */
  refreshAllSoon(): void {
    this.refreshTimer ??= setTimeout(async () => {
      this.refreshTimer = undefined;
      for (const path of [...this.watches.keys()]) {
        await new Promise(setImmediate);
        const before = this.lastSeen.get(path);
        const project = this.watches.has(path) ? this.look(path) : undefined;
        if (project && this.lastSeen.get(path) !== before) this.context.events.emit('project.changed', project);
      }
    }, refreshDelayMilliseconds);
  }

  close(): void {
    clearTimeout(this.refreshTimer);
    for (const path of this.watches.keys()) this.unwatch(path);
  }

  private look(path: string): Project {
    if (!this.watches.has(path)) {
      const folders = () => [
        { folder: dirname(path), accepts: (name: string) => name === basename(path) },
        { folder: path, accepts: isProjectFile },
        ...[pinFolderName, ...toolFolders].map((name) => ({ folder: join(path, name) })),
        ...entriesOf(join(path, 'scripts'))
          .filter((entry) => entry.isDirectory())
          .map(({ name }) => ({ folder: join(path, 'scripts', name) })),
      ];
      this.watches.set(
        path,
        watchFolders(folders, () => this.refresh(path)),
      );
    }
    const project = projectStatus(this.context, path);
    this.lastSeen.set(path, JSON.stringify(project));
    return project;
  }

  private unwatch(path: string): void {
    this.watches.get(path)?.close();
    this.watches.delete(path);
    this.lastSeen.delete(path);
  }
}
