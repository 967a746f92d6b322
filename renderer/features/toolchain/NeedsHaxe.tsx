import type { ReactNode } from 'react';
import { showView } from '../../app/navigation';
import { useCurrentProject } from '../../state/projects';
import { Button } from '../../ui/Button';
import { setVersionsOpen } from './store';

/** Shows a blank state's action, or the step that comes before it while the project has no Haxe version. */
export function NeedsHaxe({ children }: { children: ReactNode }) {
  const state = useCurrentProject()?.state;
  if (state === 'ready') return children;
  if (state === 'broken') return <Button onClick={() => showView('overview')}>Mend .haxerc first…</Button>;
  return <Button onClick={() => setVersionsOpen(true)}>Choose a Haxe version first…</Button>;
}
