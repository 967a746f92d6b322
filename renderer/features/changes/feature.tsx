import type { Feature } from '../../app/feature';
import { overlayOnDemand } from '../../ui/on-demand';
import { useChanges } from './store';

const ChangesDialog = overlayOnDemand(() => import('./ChangesDialog'));

function Overlay() {
  const shown = useChanges((state) => state.shown);
  return shown && <ChangesDialog {...shown} />;
}

export const feature: Feature = { order: 23, Overlay };
