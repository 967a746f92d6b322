import { useState } from 'react';
import { formatDuration } from '../../../shared/format';
import { useCall } from '../../app/use-call';
import { usePlan } from '../../state/build-plan';
import { Button } from '../../ui/Button';
import { Dialog } from '../../ui/Dialog';
import { TextField } from '../../ui/Field';
import { LogExcerpt } from '../log/public';
import { ConfigurationDialog } from './ConfigurationDialog';
import { ResultRow } from './ResultRow';
import { showBuildDialog, stopBuild, tryVersions, useBuilds, useIsTrying } from './store';

const close = () => showBuildDialog(undefined);

function Versions({ project }: { project: string }) {
  const trials = useBuilds((state) => state.trials[project]) ?? [];
  const isTrying = useIsTrying(project);
  const file = usePlan().plan?.file;
  const { value: catalog, isLoading } = useCall('haxe.catalog', { refresh: false });
  const installed = catalog?.choices.filter((choice) => choice.installed && choice.group === 'release') ?? [];
  const [typed, setTyped] = useState<string>();
  const [chosen, setChosen] = useState<string>();
  const text = typed ?? (trials.length > 0 ? trials : installed).map(({ version }) => version).join(', ');
  const versions = text.split(/[\s,]+/).filter(Boolean);
  const shown =
    trials.find(({ version }) => version === chosen) ?? trials.find(({ state }) => state === 'failed') ?? trials[0];
  // The field starts from the catalog, and must not change under the user's hands.
  if (isLoading) return null;
  return (
    <Dialog
      isWide
      title="Try other versions"
      description={`Compiles ${file} with each version in turn. The pin and the output stay as they are.`}
      cancelTitle="Close"
      confirm={{
        title: 'Try them',
        disabledReason: isTrying ? 'They are being tried' : versions.length === 0 && 'Name a version first',
        run: () => tryVersions(project, versions),
      }}
      footer={isTrying && <Button onClick={() => stopBuild(project)}>Stop</Button>}
      onClose={close}
    >
      <TextField
        label="Haxe versions"
        placeholder="4.2.5, 4.3.6"
        hint="Part them with commas. One that is not on this machine is downloaded."
        value={text}
        onChange={setTyped}
      />
      {shown && (
        <>
          <ul className="box" aria-label="Results">
            {trials.map(({ version, state, summary, milliseconds }) => (
              <ResultRow
                key={version}
                state={state}
                isCurrent={version === shown.version}
                onClick={() => setChosen(version)}
              >
                <b className="trial-version">{version}</b>
                <span className="grow truncate">{summary || state}</span>
                <span className="muted">{milliseconds !== undefined && formatDuration(milliseconds)}</span>
              </ResultRow>
            ))}
          </ul>
          <div className="box trial-log">
            <LogExcerpt project={project} label={`Output of ${shown.version}`} lines={shown.log} />
          </div>
        </>
      )}
    </Dialog>
  );
}

export default function BuildDialogs({ dialog, project }: { dialog: 'options' | 'versions'; project: string }) {
  return dialog === 'options' ? <ConfigurationDialog project={project} /> : <Versions project={project} />;
}
