import type { ProjectProps } from '../../app/feature';
import { useCall } from '../../app/use-call';
import { setChoosingHashLink } from '../toolchain/public';
import { Fact } from './Fact';

const places = { release: '', folder: 'Folder', path: 'On PATH', lime: 'From Lime' };

/** Only for a project that builds for HashLink, or has chosen one. */
export function HashLinkFact({ project }: ProjectProps) {
  const { value: status } = useCall('hashlink.status', { project: project.path }, project);
  if (!status?.isNeeded && !status?.choice) return null;
  const { found } = status;
  return (
    <Fact
      name="HashLink"
      value={found?.version ?? (found ? places[found.source] : 'None')}
      note={found?.isThere ? ['Ready', 'success'] : ['Missing', 'warning']}
      action={
        <button
          type="button"
          className="link small"
          aria-label="Change HashLink"
          onClick={() => setChoosingHashLink(true)}
        >
          Change
        </button>
      }
    />
  );
}
