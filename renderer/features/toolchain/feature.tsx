import type { Feature } from '../../app/feature';
import { useProjectGuard, useProjects } from '../../state/projects';
import { HashLinkDialog } from './HashLinkDialog';
import { setChoosingHashLink, setVersionsOpen, useIsChoosingHashLink } from './store';
import { VersionPicker } from './VersionPicker';

function Overlay() {
  const project = useProjects((state) => state.current);
  const isOpen = useIsChoosingHashLink();
  return isOpen && project ? <HashLinkDialog project={project} onClose={() => setChoosingHashLink(false)} /> : null;
}

export const feature: Feature = {
  order: 10,
  Overlay,
  Toolbar: VersionPicker,
  useCommands: () => [
    {
      id: 'haxe.choose',
      title: 'Choose the Haxe version…',
      menu: 'Project',
      shortcut: 'Mod+E',
      disabledReason: useProjectGuard(),
      run: () => setVersionsOpen(true),
    },
    {
      id: 'hashlink.choose',
      title: 'Choose HashLink…',
      disabledReason: useProjectGuard({ needsHaxe: true }),
      run: () => setChoosingHashLink(true),
    },
  ],
};
