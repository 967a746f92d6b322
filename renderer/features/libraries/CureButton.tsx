import { useState } from 'react';
import type { Cure } from '../../../shared/contract/builds';
import { call } from '../../app/engine';
import { attempt } from '../../app/notices';
import { Button } from '../../ui/Button';
import { startBuild } from '../build/public';
import { HashLinkDialog } from '../toolchain/public';
import { openDialog, preview, revive } from './store';

async function repairAndBuild(project: string, id: string): Promise<void> {
  await call('health.examine', { project });
  await call('health.repair', { id });
  openDialog(undefined);
  await startBuild(project);
}

export function CureButton({ project, cure }: { project: string; cure: Cure }) {
  const [isBusy, setBusy] = useState(false);
  const run = async () => {
    if ('request' in cure) return cure.request.kind === 'revive' ? revive(project) : preview(project, cure.request);
    setBusy(true);
    if (!('repair' in cure)) return;
    await attempt(repairAndBuild(project, cure.repair));
    setBusy(false);
  };
  const isChoosing = isBusy && 'choosesHashLink' in cure;
  return (
    <>
      <Button kind="primary" isBusy={isBusy && !isChoosing} onClick={run}>
        {cure.title}
      </Button>
      {isChoosing && <HashLinkDialog project={project} onClose={() => setBusy(false)} />}
    </>
  );
}
