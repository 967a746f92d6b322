import './projects.css';
import { FolderOpen, GitFork, Plus, X } from 'lucide-react';
import type { Project } from '../../../shared/contract/projects';
import { lackOf } from '../../../shared/project-lack';
import { useFeatures } from '../../app/features-context';
import { showPage, useNavigation } from '../../app/navigation';
import { versionOf } from '../../state/project-summary';
import { forgetProject, openWithDialog, selectProject, useProjects } from '../../state/projects';
import { IconButton } from '../../ui/Button';
import { startClone, startNewProject } from './store';

function scrollIntoSight(row: HTMLElement | null): void {
  requestAnimationFrame(() => row?.scrollIntoView({ block: 'nearest' }));
}

function ProjectRow({ project, isCurrent }: { project: Project; isCurrent: boolean }) {
  const lack = lackOf(project);
  return (
    <li className="project-row" ref={isCurrent ? scrollIntoSight : undefined}>
      <button
        type="button"
        className="sidebar-item"
        aria-current={isCurrent || undefined}
        title={project.path}
        onClick={() => selectProject(project)}
      >
        <span className={`project-dot tone-${lack?.tone ?? 'success'}`} />
        <span className="grow">
          <span className="row">
            <b className="grow truncate">{project.name}</b>
            <span className="project-version muted truncate">{versionOf(project)}</span>
          </span>
          <span className={`project-lack toned tone-${lack?.tone ?? 'neutral'}`}>{lack?.text ?? 'Ready'}</span>
        </span>
      </button>
      <IconButton
        icon={X}
        label={`Forget ${project.name}`}
        title="Remove from this list. The folder stays."
        onClick={() => forgetProject(project.path)}
      />
    </li>
  );
}

export function Sidebar() {
  const { projects, current } = useProjects();
  const page = useNavigation((state) => state.page);
  const pages = useFeatures().flatMap((feature) => feature.pages ?? []);
  return (
    <nav className="sidebar" aria-label="Projects">
      <div className="sidebar-head">
        <h2 className="eyebrow grow">Projects</h2>
        <IconButton icon={FolderOpen} label="Add an existing folder" onClick={openWithDialog} />
        <IconButton icon={GitFork} label="Get a project from git" onClick={startClone} />
        <IconButton icon={Plus} label="Start a project" onClick={startNewProject} />
      </div>
      <ul className="scroll">
        {projects.map((project) => (
          <ProjectRow key={project.path} project={project} isCurrent={project.path === current && !page} />
        ))}
        {projects.length === 0 && <li className="picker-note">Projects that you open are listed here.</li>}
      </ul>
      <div className="sidebar-pages">
        {pages.map(({ id, title, icon: Icon }) => (
          <button
            key={id}
            type="button"
            className="sidebar-item"
            aria-current={page === id ? 'page' : undefined}
            onClick={() => showPage(page === id ? undefined : id)}
          >
            <Icon className="muted" /> {title}
          </button>
        ))}
      </div>
    </nav>
  );
}
