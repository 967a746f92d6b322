import type { Feature } from '../../app/feature';
import { useProjectGuard } from '../../state/projects';
import { setVersionsOpen } from './store';
import { VersionPicker } from './VersionPicker';

export const feature: Feature = {
  order: 10,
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
  ],
};
