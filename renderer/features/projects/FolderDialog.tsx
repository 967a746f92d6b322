import { CornerLeftUp, Folder } from 'lucide-react';
import { useState } from 'react';
import type { FolderRequest } from '../../app/choose-folder';
import { call } from '../../app/engine';
import { useSettings } from '../../app/settings';
import { useCall } from '../../app/use-call';
import { Badge } from '../../ui/Badge';
import { Dialog } from '../../ui/Dialog';
import { TextField } from '../../ui/Field';

export default function FolderDialog({ title, answer }: FolderRequest) {
  const [path, setPath] = useState(() => {
    const { settings, about } = useSettings.getState();
    return settings.lastProject.replace(/[\\/][^\\/]+$/, '') || about.home;
  });
  const { value: listing, failure } = useCall('browser.listFolder', { path });
  const choose = async () => answer((await call('browser.listFolder', { path })).path);
  const parent = listing?.parent;
  return (
    <Dialog
      title={title}
      description="These are the folders of the machine that Haft runs on."
      confirm={{ title: 'Choose folder', run: choose }}
      onClose={() => answer(undefined)}
    >
      <TextField label="Folder" value={path} onChange={setPath} />
      <div className="box folder-list">
        {parent && (
          <button type="button" className="row muted" onClick={() => setPath(parent)}>
            <CornerLeftUp /> Up one folder
          </button>
        )}
        {listing?.folders.map((folder) => (
          <button key={folder.name} type="button" className="row" onClick={() => setPath(folder.path)}>
            <Folder className="muted" />
            <span className="grow truncate">{folder.name}</span>
            {folder.isProject && <Badge tone="accent">Haxe project</Badge>}
          </button>
        ))}
        {failure && <p className="picker-note">There is no such folder. Keep typing, or correct the path.</p>}
      </div>
    </Dialog>
  );
}
