import { GitCompareArrows } from 'lucide-react';
import { count } from '../../../shared/format';
import type { ProjectProps } from '../../app/feature';
import { showView } from '../../app/navigation';
import { ActionCard } from '../../ui/ActionCard';
import { Button } from '../../ui/Button';
import { showMode, useChangedPins } from '../graph/public';
import { toneOfMark } from '../libraries/public';

const mostLibraries = 24;

function LibraryGrid({ project: { libraries } }: ProjectProps) {
  return (
    <section className="field">
      <div className="row">
        <h2 className="eyebrow grow">Pinned libraries</h2>
        <button type="button" className="link small" onClick={() => showView('libraries')}>
          {libraries.length > mostLibraries ? `See all ${libraries.length}` : 'Manage'}
        </button>
      </div>
      <ul className="library-grid box">
        {libraries.slice(0, mostLibraries).map(({ name, version, state }) => (
          <li key={name} className="row" title={`${name} is ${state}`}>
            <span className={`project-dot tone-${toneOfMark(state)}`} />
            <b className="truncate">{name}</b>
            <span className="muted small">{version}</span>
          </li>
        ))}
      </ul>
    </section>
  );
}

/** What has happened to the project lately, and what it is made of. */
export function Activity({ project }: ProjectProps) {
  const changed = useChangedPins((counts) => counts[project.path] ?? 0);
  return (
    <>
      {changed > 0 && (
        <ActionCard
          icon={GitCompareArrows}
          title={`${count(changed, 'pin')} changed since the last commit`}
          text="See the changes drawn on the graph, or put them back."
        >
          <Button onClick={() => showMode('changes', { from: 'HEAD', to: undefined })}>Review</Button>
        </ActionCard>
      )}
      {project.libraries.length > 0 && <LibraryGrid project={project} />}
    </>
  );
}
