import { useState } from 'react';
import type { HashLinkStatus } from '../../../shared/hashlink';
import type { ProjectProps } from '../../app/feature';
import { useCall } from '../../app/use-call';
import { HashLinkDialog } from '../toolchain/public';
import { Fact, type FactProps } from './Fact';

const places = { release: '', folder: 'Folder', path: 'On PATH', lime: 'From Lime' };

function factOf({ found, choice, isNeeded }: HashLinkStatus): Pick<FactProps, 'value' | 'note'> {
  const value = found?.version ?? (found ? places[found.source] : 'None');
  if (found?.isThere) return { value, note: ['Ready', 'success'] };
  return isNeeded || choice
    ? { value, note: ['Missing', 'warning'] }
    : { value: 'None', note: ['Not needed', 'neutral'] };
}

export function HashLinkFact({ project }: ProjectProps) {
  const { value: status } = useCall('hashlink.status', { project: project.path }, project);
  const [isChoosing, setChoosing] = useState(false);
  if (!status) return <Fact name="HashLink" value="…" />;
  const action = (
    <>
      <button type="button" className="link small" aria-label="Change HashLink" onClick={() => setChoosing(true)}>
        Change
      </button>
      {isChoosing && <HashLinkDialog project={project.path} status={status} onClose={() => setChoosing(false)} />}
    </>
  );
  return <Fact name="HashLink" {...factOf(status)} action={action} />;
}
