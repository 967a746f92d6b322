import { useState } from 'react';
import { newestStable } from '../../../shared/versions';
import { useCall } from '../../app/use-call';
import { Badge } from '../../ui/Badge';
import { Loading } from '../../ui/BlankSlate';
import { Callout } from '../../ui/Callout';
import { Dialog } from '../../ui/Dialog';
import { TextField } from '../../ui/Field';
import { ReleaseNotes } from './ReleaseNotes';
import { openDialog, preview } from './store';

export default function VersionDialog({
  project,
  name,
  isRepository,
  pinned,
}: {
  pinned?: string;
  project: string;
  name: string;
  isRepository: boolean;
}) {
  const {
    value: versions = [],
    failure,
    isLoading,
  } = useCall('libraries.versions', isRepository ? undefined : { project, name });
  const [chosen, setChosen] = useState<string>();
  const wanted = (
    chosen ??
    (isRepository ? '' : pinned) ??
    newestStable(versions.map(({ version }) => version)) ??
    ''
  ).trim();
  const submit = () =>
    preview(
      project,
      { kind: 'update', names: [wanted ? `${name}#${wanted}` : name] },
      { kind: 'version', project, name, isRepository, pinned },
    );
  return (
    <Dialog
      title={`Choose a version of ${name}`}
      description="Newer or older. You will see what changes first."
      confirm={{ title: 'Preview', run: submit }}
      onClose={() => openDialog(undefined)}
    >
      {isRepository && (
        <TextField
          label="Branch, tag or commit"
          placeholder="The default branch"
          value={chosen ?? ''}
          onChange={setChosen}
        />
      )}
      {isLoading && <Loading />}
      {failure && <Callout {...failure} />}
      {versions.length > 0 && (
        <div className="box" role="radiogroup" aria-label="Versions">
          {versions.map((release) => (
            <label key={release.version} className="box-row checkbox">
              <input
                type="radio"
                name="version"
                aria-label={release.version}
                checked={release.version === wanted}
                onChange={() => setChosen(release.version)}
              />
              <div className="grow">
                <ReleaseNotes notes={[release]} />
              </div>
              {release.version === pinned && <Badge tone="accent">pinned</Badge>}
            </label>
          ))}
        </div>
      )}
    </Dialog>
  );
}
