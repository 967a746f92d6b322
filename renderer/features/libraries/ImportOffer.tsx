import { Import } from 'lucide-react';
import { count, listWords } from '../../../shared/format';
import type { ProjectProps } from '../../app/feature';
import { useCall } from '../../app/use-call';
import { ActionCard } from '../../ui/ActionCard';
import { Button } from '../../ui/Button';
import { Callout } from '../../ui/Callout';
import { preview } from './store';

/** Offers to pin what another tool's files, or the build files, ask for. */
export function ImportOffer({ project }: ProjectProps) {
  const hasPins = project.libraries.length > 0;
  const { value: files = [], failure } = useCall(
    'libraries.importable',
    hasPins ? undefined : { project: project.path },
    project,
  );
  if (failure) return <Callout tone="warning" {...failure} />;
  if (files.length === 0) return null;
  const names = listWords(files.length > 3 ? [...files.slice(0, 2), count(files.length - 2, 'other file')] : files);
  return (
    <ActionCard
      isHighlighted
      icon={Import}
      title="Import what this project asks for"
      text={`Haft can turn ${names} into pins. You see a preview first.`}
    >
      <Button kind="primary" onClick={() => preview(project.path, { kind: 'import' })}>
        Import…
      </Button>
    </ActionCard>
  );
}
