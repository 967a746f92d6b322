import { useFeatures } from '../app/features-context';
import { shortcutLabel } from '../app/shortcuts';
import { useCurrentProject } from '../state/projects';
import { openPalette } from './Commands';

export function StatusBar() {
  const features = useFeatures();
  const project = useCurrentProject();
  const itemsOn = (side: 'left' | 'right') =>
    project &&
    project.state !== 'gone' &&
    features.map(
      ({ Status, statusSide = 'right', order }) =>
        Status && statusSide === side && <Status key={`${order} ${project.path}`} project={project} />,
    );
  return (
    <footer className="status-bar">
      {itemsOn('left')}
      <span className="grow" />
      {itemsOn('right')}
      <button type="button" className="status-item" onClick={openPalette}>
        Commands <kbd>{shortcutLabel('Mod+K')}</kbd>
      </button>
    </footer>
  );
}
