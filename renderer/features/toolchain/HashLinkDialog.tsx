import { useState } from 'react';
import { type HashLinkStatus, hashLinkReleaseOf, hashLinkReleases, hashLinkSources } from '../../../shared/hashlink';
import { chooseFolder } from '../../app/choose-folder';
import { call } from '../../app/engine';
import { useCall } from '../../app/use-call';
import { Button } from '../../ui/Button';
import { Dialog } from '../../ui/Dialog';
import { Segmented, TextField } from '../../ui/Field';
import { Prose } from '../../ui/Prose';

interface HashLinkDialogProps {
  project: string;
  onClose(): void;
}

const ways = { auto: 'Find it', release: 'A release', folder: 'A folder' };
type Way = keyof typeof ways;

function Chooser({ project, status, onClose }: HashLinkDialogProps & { status: HashLinkStatus }) {
  const { found, choice = '', canDownload, hint } = status;
  const [way, setWay] = useState<Way>(
    found?.version || (canDownload && !found) ? 'release' : choice || !found ? 'folder' : 'auto',
  );
  const [release, setRelease] = useState(found?.version ?? hashLinkReleases[0]);
  const [folder, setFolder] = useState(hashLinkReleaseOf(choice) ? '' : choice);
  const save = async () => {
    await call('hashlink.use', { project, choice: { auto: undefined, release, folder }[way] });
    onClose();
  };
  const { release: _, ...withoutReleases } = ways;
  return (
    <Dialog
      title="Choose HashLink"
      description="HashLink runs the .hl files that Haxe makes. The choice is yours alone, for this project."
      confirm={{ title: 'Use it', run: save, disabledReason: way === 'folder' && !folder && 'Choose a folder first' }}
      onClose={onClose}
    >
      <Prose
        text={found?.isThere ? `${hashLinkSources[found.source]}: \`${found.program}\`` : `There is none yet. ${hint}`}
      />
      <div className="row">
        <Segmented<Way>
          label="Where it comes from"
          value={way}
          options={canDownload ? ways : (withoutReleases as typeof ways)}
          onChange={setWay}
        />
      </div>
      {way === 'auto' && <p className="muted">Haft looks on PATH, and then in the pinned Lime.</p>}
      {way === 'release' && (
        <select
          className="input"
          aria-label="Release"
          value={release}
          onChange={({ target }) => setRelease(target.value)}
        >
          {[...new Set([...hashLinkReleases, release])].map((version) => (
            <option key={version}>{version}</option>
          ))}
        </select>
      )}
      {way === 'folder' && (
        <TextField label="The folder that holds hl" value={folder} onChange={setFolder}>
          <Button onClick={async () => setFolder((await chooseFolder('Choose the folder that holds hl')) ?? folder)}>
            Browse…
          </Button>
        </TextField>
      )}
    </Dialog>
  );
}

export function HashLinkDialog(props: HashLinkDialogProps) {
  const { value: status } = useCall('hashlink.status', { project: props.project });
  return status && <Chooser {...props} status={status} />;
}
