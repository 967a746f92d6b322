import { ArrowUp, Pause } from 'lucide-react';
import type { ComponentProps } from 'react';
import type { Outdated } from '../../../shared/contract/libraries';
import { Badge } from '../../ui/Badge';
import { showChanges } from '../changes/public';
/** The version that an update would take. */
export const allowedOf = ({ newest, hold }: Outdated): string | undefined => (hold ? hold.allowed : newest);

/** What a check has found for one library. Each version leads to what it changes. */
export function UpdateBadges({ project, update }: { project: string; update: Outdated }) {
  const { name, newest, hold } = update;
  const badge = (version: string | undefined, look: Pick<ComponentProps<typeof Badge>, 'tone' | 'icon' | 'title'>) =>
    version && (
      <button
        type="button"
        className="update-badge"
        aria-label={`What changed in ${name} ${version}`}
        onClick={(event) => {
          event.stopPropagation();
          showChanges(project, name, undefined, version === newest ? undefined : version);
        }}
      >
        <Badge {...look}>{version}</Badge>
      </button>
    );
  return (
    <>
      {badge(allowedOf(update), { tone: 'info', icon: ArrowUp, title: 'A newer version. See what changed' })}
      {hold &&
        badge(newest, { icon: Pause, title: `The newest, but ${hold.by} holds it to ${hold.range}. See what changed` })}
    </>
  );
}
