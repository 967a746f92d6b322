import { Globe, Play } from 'lucide-react';
import { useState } from 'react';
import { count, formatBytes } from '../../../shared/format';
import { call } from '../../app/engine';
import { attempt } from '../../app/notices';
import { shortPath } from '../../app/settings';
import { isDesktop } from '../../app/transport';
import { useCall } from '../../app/use-call';
import { choicesSettled, usePlan } from '../../state/build-plan';
import { versionSettled } from '../../state/haxe-choice';
import { cancelJob, useJob } from '../../state/jobs';
import { chosenFile, saveAll } from '../../state/open-files';
import { pathInProject } from '../../state/open-in-code';
import { Button } from '../../ui/Button';
import { Callout } from '../../ui/Callout';
import { Dialog } from '../../ui/Dialog';
import { TextField } from '../../ui/Field';
import { ProgressLine } from '../../ui/ProgressLine';
import { PackedFiles } from './PackedFiles';
import { showReleaseDialog } from './store';

export default function ExportDialog({ project }: { project: string }) {
  const { plan } = usePlan();
  const job = useJob('export', project);
  const [out, setOut] = useState('');
  const [preview, setPreview] = useState<string>();
  // It asks again when the job ends, which may be one from before a reload.
  const { value: last } = useCall('export.last', job ? undefined : { project, viewing: chosenFile(project) });
  const [hasFailed, setFailed] = useState(false);
  const made = hasFailed ? undefined : last;

  const run = async () => {
    setPreview(undefined);
    const [isSaved] = await Promise.all([saveAll(project), versionSettled(project), choicesSettled()]);
    if (!isSaved) return;
    setFailed(true);
    await call('export.make', { project, viewing: chosenFile(project), out: out.trim() || undefined });
    setFailed(false);
  };
  const browse = async () => {
    const path = out || made?.file || `${project}.zip`;
    setOut((await attempt(call('desktop.chooseFile', { title: 'Export', path, isNew: true }))) ?? out);
  };
  const play = async () => {
    const address = await attempt(call('export.play', { project }));
    setPreview(address);
    if (address) window.open(address, '_blank', 'noreferrer');
  };
  const progress = job && <ProgressLine label="Progress of the export" step={job.step || 'Preparing'} />;
  const what = plan
    ? `${plan.configuration ?? plan.file}${plan.activeTarget ? ` (${plan.activeTarget})` : ''}`
    : 'the project';
  return (
    <Dialog
      isWide
      title="Export a zip for players"
      description={`Makes a fresh release build of ${what}, and packs it with its libraries' licences.`}
      cancelTitle={job ? 'Cancel' : 'Close'}
      confirm={{ title: made ? 'Export again' : 'Export', run, disabledReason: job && 'It is being exported' }}
      footer={progress}
      onClose={() => cancelJob('export', project).then(() => showReleaseDialog(undefined))}
    >
      <TextField
        label="Zip file"
        placeholder="In the project's folder, named after it and its target"
        value={out}
        onChange={setOut}
      >
        {isDesktop && <Button onClick={browse}>Browse…</Button>}
      </TextField>
      {made && (
        <>
          <Callout
            tone="success"
            message={`Exported ${count(made.files.length, 'file')} to \`${shortPath(pathInProject(project, made.file))}\` (${formatBytes(made.bytes)}).`}
          >
            {preview ? (
              <a className="button" href={preview} target="_blank" rel="noreferrer">
                <Globe /> Open the preview
              </a>
            ) : (
              made.isForWeb && (
                <Button icon={Play} onClick={play}>
                  Play the zip
                </Button>
              )
            )}
          </Callout>
          <PackedFiles {...made} />
        </>
      )}
    </Dialog>
  );
}
