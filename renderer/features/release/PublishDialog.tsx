import { useState } from 'react';
import type { Output } from '../../../shared/contract';
import { call } from '../../app/engine';
import { copyText } from '../../app/notices';
import { cancelJob, useJob } from '../../state/jobs';
import { saveAll } from '../../state/open-files';
import { Callout } from '../../ui/Callout';
import { Dialog } from '../../ui/Dialog';
import { ProgressLine } from '../../ui/ProgressLine';
import { PackedFiles } from './PackedFiles';
import { showReleaseDialog } from './store';

export default function PublishDialog({ project }: { project: string }) {
  const job = useJob('publish', project);
  const [release, setRelease] = useState<Output<'publish.check'>>();
  const command = release?.command;

  const check = async () => {
    setRelease(undefined);
    if (await saveAll(project)) setRelease(await call('publish.check', { project }));
  };
  const upload = async () => {
    await copyText(command ?? '', 'the command');
    await call('terminal.open', { project });
  };
  return (
    <Dialog
      isWide
      title="Publish to haxelib"
      description="The check packs the library, asks the registry, and compiles the zip. It uploads nothing."
      cancelTitle={job ? 'Cancel' : 'Close'}
      confirm={
        command
          ? { title: 'Copy it and open a terminal', run: upload }
          : {
              title: release ? 'Check again' : 'Check the release',
              run: check,
              disabledReason: job && 'It is being checked',
            }
      }
      footer={job && <ProgressLine label="Progress of the check" step={job.step || 'Packing'} />}
      onClose={() => cancelJob('publish', project).then(() => showReleaseDialog(undefined))}
    >
      {release && (
        <>
          {release.failures.map((failure) => (
            <Callout key={failure.message} {...failure} />
          ))}
          {command && (
            <>
              <Callout
                tone="success"
                message={`${release.name} ${release.version} is ready for ${release.registry}`}
                hint="To upload this zip, run the command below. haxelib asks for your password there, and Haft never sees it."
              />
              <code className="code-block">{command}</code>
            </>
          )}
          <PackedFiles {...release} />
        </>
      )}
    </Dialog>
  );
}
