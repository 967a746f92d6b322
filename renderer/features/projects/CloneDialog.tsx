import { useState } from 'react';
import { parseCloneAddress } from '../../../shared/clone-address';
import { call } from '../../app/engine';
import { showView } from '../../app/navigation';
import { cancelJob, useJob } from '../../state/jobs';
import { showProject } from '../../state/projects';
import { Dialog } from '../../ui/Dialog';
import { TextField } from '../../ui/Field';
import { ProgressLine } from '../../ui/ProgressLine';
import { LocationField } from './LocationField';
import { closeDialog, usualLocation } from './store';

function nameIn(address: string): string {
  try {
    return parseCloneAddress(address).name;
  } catch {
    return '';
  }
}

function Progress() {
  const { step = 'Connecting', bytes, totalBytes } = useJob('clone') ?? {};
  return <ProgressLine label="Progress of the clone" step={step} fraction={totalBytes && bytes} />;
}

export default function CloneDialog() {
  const [address, setAddress] = useState('');
  const [parent, setParent] = useState(usualLocation);
  const [typedName, setTypedName] = useState<string>();
  const name = typedName ?? nameIn(address);
  const clone = async () => {
    showProject(await call('home.clone', { address, parent, name }));
    showView('overview');
    closeDialog();
  };
  return (
    <Dialog
      title="Clone a repository"
      description="Its submodules come too. Cloning runs none of its code."
      confirm={{ title: 'Clone', run: clone, disabledReason: address.trim() === '' && 'Paste an address' }}
      whileBusy={<Progress />}
      onClose={() => cancelJob('clone').then(closeDialog)}
    >
      <TextField
        label="Repository"
        placeholder="HaxeFlixel/flixel-demos"
        hint="`OWNER/REPO` on GitHub, a web page, or any git address. Tokens saved in Settings are used."
        value={address}
        onChange={setAddress}
      />
      <LocationField value={parent} onChange={setParent} />
      <TextField label="Name of the new folder" value={name} onChange={setTypedName} />
    </Dialog>
  );
}
