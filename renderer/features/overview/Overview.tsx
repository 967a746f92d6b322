import './overview.css';
import { SquarePen } from 'lucide-react';
import type { ToolStatus } from '../../../shared/contract/projects';
import { haxeVersionLabel } from '../../../shared/haxe-version';
import type { ProjectProps } from '../../app/feature';
import { shortPath } from '../../app/settings';
import { openProjectInEditor, setUpVsCode } from '../../state/editor';
import { Button } from '../../ui/Button';
import { LockCards } from '../lock/public';
import { Activity } from './Activity';
import { Fact, type FactProps } from './Fact';
import { HashLinkFact } from './HashLinkFact';
import { NextSteps } from './NextSteps';

const toolNotes: Record<ToolStatus['state'], FactProps['note']> = {
  ready: ['Installed', 'success'],
  missing: ['Missing', 'warning'],
  unavailable: ['Unavailable', 'danger'],
};

function librariesNote({ project }: ProjectProps): FactProps['note'] {
  const amount = (wanted: string) => project.libraries.filter(({ state }) => state === wanted).length;
  if (amount('broken') > 0) return [`${amount('broken')} broken`, 'danger'];
  if (project.unpinned.length > 0) return [`${project.unpinned.length} not pinned`, 'danger'];
  if (amount('missing') > 0) return [`${amount('missing')} missing`, 'warning'];
  if (amount('linked') > 0) return [`${amount('linked')} linked`, 'special'];
  return project.libraries.length > 0 ? ['All ready', 'success'] : undefined;
}

export function Overview({ project }: ProjectProps) {
  const { haxe, neko, libraries } = project;
  return (
    <div className="scroll" tabIndex={0}>
      <div className="page overview">
        <div className="row">
          <div className="grow">
            <h1 className="truncate">{project.name}</h1>
            <p className="muted small truncate" title={project.path}>
              {shortPath(project.path)}
            </p>
          </div>
          {project.state === 'ready' && (
            <Button
              kind="quiet"
              title="Point its Haxe extension at this project's compiler and build files"
              onClick={() => setUpVsCode(project.path)}
            >
              Set up VS Code
            </Button>
          )}
          <Button icon={SquarePen} onClick={() => openProjectInEditor(project.path)}>
            Open in editor
          </Button>
        </div>
        {haxe && neko && (
          <dl className="facts box">
            <Fact name="Haxe" value={haxeVersionLabel(haxe.version)} note={toolNotes[haxe.state]} />
            <Fact name="Neko" value={neko.version} note={toolNotes[neko.state]} />
            <HashLinkFact project={project} />
            <Fact name="Libraries" value={String(libraries.length)} note={librariesNote({ project })} />
          </dl>
        )}
        <NextSteps project={project} />
        <Activity project={project} />
        <LockCards project={project} />
      </div>
    </div>
  );
}
