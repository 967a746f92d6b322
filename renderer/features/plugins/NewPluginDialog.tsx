import { useState } from 'react';
import { call } from '../../app/engine';
import { notify } from '../../app/notices';
import { Dialog } from '../../ui/Dialog';
import { TextField } from '../../ui/Field';
import { loadPlugins } from './store';

export function NewPluginDialog({ project, onClose }: { project: string; onClose(): void }) {
  const [typed, setTyped] = useState('');
  const name = typed.trim();
  const run = async () => {
    await call('plugins.create', { project, name });
    await loadPlugins(project, `${name}.n`);
    notify({ tone: 'success', message: `Made plugins/src/${name}.hx. After an edit, build plugins/${name}.hxml.` });
    onClose();
  };
  return (
    <Dialog
      title="New plugin"
      description="Haft writes a class that can run before and after builds, with its hxml, then builds and loads it."
      confirm={{ title: 'Create', run, disabledReason: !name && 'Give it a name' }}
      onClose={onClose}
    >
      <TextField label="Class name" placeholder="Stamp" value={typed} onChange={setTyped} />
    </Dialog>
  );
}
