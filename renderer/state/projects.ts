import { create } from 'zustand';
import type { Project } from '../../shared/contract/projects';
import { chooseFolder } from '../app/choose-folder';
import { call, on } from '../app/engine';
import { showPage, useNavigation } from '../app/navigation';
import { attempt, notify } from '../app/notices';
import { changeSettings, useSettings } from '../app/settings';
import { isDesktop } from '../app/transport';

interface ProjectsState {
  projects: Project[];
  current?: string;
}

export const useProjects = create<ProjectsState>(() => ({ projects: [] }));

const currentOf = ({ projects, current }: ProjectsState) => projects.find(({ path }) => path === current);

export const useCurrentProject = (): Project | undefined => useProjects(currentOf);
export const currentProject = (): Project | undefined => currentOf(useProjects.getState());

/** Why nothing can be done with the current project, if that is so. */
export function useProjectGuard({ needsHaxe = false } = {}): string | undefined {
  const state = useProjects((projects) => currentOf(projects)?.state);
  if (!state) return 'No project';
  if (state === 'gone') return 'The folder is gone';
  if (!needsHaxe || state === 'ready') return undefined;
  return state === 'broken' ? 'Bad .haxerc' : 'No Haxe yet';
}

function put(project: Project, replaces = project.path): void {
  useProjects.setState(({ projects }) => {
    const others = projects.filter(({ path }) => path === replaces || path !== project.path);
    const isKnown = others.some(({ path }) => path === replaces);
    return {
      projects: isKnown ? others.map((known) => (known.path === replaces ? project : known)) : [...others, project],
    };
  });
}

function drop(path: string): void {
  const { projects, current } = useProjects.getState();
  const kept = projects.filter((project) => project.path !== path);
  useProjects.setState({ projects: kept, current: current === path ? kept[0]?.path : current });
}

export function showProject(project: Project, replaces?: string): void {
  put(project, replaces);
  useProjects.setState({ current: project.path });
  showPage(undefined);
}

export async function refreshProject(path: string): Promise<void> {
  await attempt(call('projects.refresh', { project: path }));
}

export function selectProject(project: Project): void {
  showProject(project);
  refreshProject(project.path);
  attempt(changeSettings({ lastProject: project.path }));
}

export async function openProject(path: string): Promise<Project | undefined> {
  const project = await attempt(call('projects.open', { path }));
  if (project) showProject(project);
  return project;
}

export async function openWithDialog(): Promise<void> {
  const path = await chooseFolder('Open a project');
  if (path) await openProject(path);
}

export async function locateProject({ path: project, name }: Project): Promise<void> {
  const path = await chooseFolder(`Locate ${name}`);
  if (path) await attempt(async () => showProject(await call('projects.locate', { project, path }), project));
}

export async function forgetProject(project: string): Promise<void> {
  await attempt(async () => {
    const state = useProjects.getState().projects.find(({ path }) => path === project)?.state;
    await call('home.forget', { path: project });
    drop(project);
    const undo = () => (state ? openProject(project) : call('home.remember', { path: project }));
    const action = state === 'gone' ? undefined : { title: 'Undo', run: undo };
    notify({ tone: 'success', message: 'The project is off the list. Its folder is untouched.', action });
  });
}

export async function loadProjects(): Promise<void> {
  on(
    'project.changed',
    (project) => useProjects.getState().projects.some(({ path }) => path === project.path) && put(project),
  );
  useProjects.subscribe(
    ({ current }, before) => current !== before.current && useNavigation.setState({ isPanelAskedFor: false }),
  );
  // Another tab may have done it, or this one before it was reloaded.
  on('project.opened', (project) => {
    if (useProjects.getState().projects.every(({ path }) => path !== project.path)) put(project);
    useProjects.setState(({ current = project.path }) => ({ current }));
  });
  on('project.closed', ({ path }) => drop(path));
  on('desktop.openFolder', ({ path }) => openProject(path));
  const [projects, startFolder] = await Promise.all([
    call('projects.list', {}),
    isDesktop ? call('desktop.ready', {}) : undefined,
  ]);
  const { lastProject } = useSettings.getState().settings;
  useProjects.setState({ projects, current: (projects.find(({ path }) => path === lastProject) ?? projects[0])?.path });
  if (startFolder && startFolder !== currentProject()?.path) await openProject(startFolder);
  // The cache may have changed while the user was in a terminal.
  window.addEventListener('focus', () => {
    const project = currentProject();
    if (project) call('projects.refresh', { project: project.path }).catch(() => undefined);
  });
}
