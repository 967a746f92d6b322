import { Import } from 'lucide-react';
import type { Project } from '../../../shared/contract/projects';
import { count, listWords } from '../../../shared/format';
import type { ProjectProps } from '../../app/feature';
import { useCall } from '../../app/use-call';
import { ActionCard } from '../../ui/ActionCard';
import { BlankSlate } from '../../ui/BlankSlate';
import { Button } from '../../ui/Button';
import { Callout } from '../../ui/Callout';
import { preview, revive } from './store';

/** Says what an import would read, in a project with no pins whose files name libraries. */
export function useImportOffer(project: Project) {
  const isWorthLooking = project.libraries.length === 0 && project.state !== 'broken';
  const { value: files = [], failure } = useCall(
    'libraries.importable',
    isWorthLooking ? { project: project.path } : undefined,
    project,
  );
  const names = listWords(files.length > 3 ? [...files.slice(0, 2), count(files.length - 2, 'other file')] : files);
  return {
    failure,
    text:
      names &&
      `Haft can turn ${names} into pins, or search for versions with which it builds. You see a preview first.`,
  };
}

const title = 'Import what this project asks for';

const ImportButton = ({ project }: ProjectProps) => (
  <div className="row">
    <Button
      title="Pins what is written, and the newest of the rest. It runs nothing"
      onClick={() => preview(project.path, { kind: 'import' })}
    >
      Import…
    </Button>
    <Button
      kind="primary"
      title="Builds with one set of versions after another, until one passes"
      onClick={() => revive(project.path)}
    >
      Make it build
    </Button>
  </div>
);

export function ImportCard({ project, text }: ProjectProps & { text: string }) {
  return (
    <ActionCard isHighlighted icon={Import} title={title} text={text}>
      <ImportButton project={project} />
    </ActionCard>
  );
}

/** Shown while the files that an import came from say something else than the pins. */
export function DriftNotice({ project }: ProjectProps) {
  const { path, state } = project;
  const { value: notice } = useCall('libraries.drift', state === 'ready' ? { project: path } : undefined, project);
  if (!notice) return null;
  if (notice.code !== 'import-outdated') return <Callout tone="warning" {...notice} />;
  return (
    <Callout tone="warning" message={notice.message} hint="Builds use the old pins until you sync them.">
      <Button onClick={() => preview(path, { kind: 'import', isSync: true })}>Sync…</Button>
    </Callout>
  );
}

/** For a view with no library to show: the offer, or failing one its `children`. */
export function ImportSlate({ project, children }: ProjectProps & { children: React.ReactNode }) {
  const { text } = useImportOffer(project);
  return text ? (
    <BlankSlate icon={Import} title={title} text={text}>
      <ImportButton project={project} />
    </BlankSlate>
  ) : (
    children
  );
}
