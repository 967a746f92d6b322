import { SquareTerminal } from 'lucide-react';
import { describeShims } from '../../../shared/shims';
import { shortPath } from '../../app/settings';
import { useCall } from '../../app/use-call';
import { ActionCard } from '../../ui/ActionCard';
import { Button } from '../../ui/Button';
import { Callout } from '../../ui/Callout';
import { Dialog } from '../../ui/Dialog';
import { changeShims, useHealth } from './store';

export function ShimsCard() {
  const { round, busyWith, obstacles } = useHealth();
  const { value: status, failure } = useCall('shims.status', {}, round);
  if (!status) return failure ? <Callout {...failure} /> : null;
  const { state, isOnPath, pathRecord } = status;
  const folder = shortPath(status.folder);
  const offer = `Puts \`haxe\`, \`haxelib\`, \`neko\`, \`lix\` and \`haft\` in ${folder}${isOnPath ? '' : ', and adds that to your PATH'}. Terminals and editors then follow each project's version.`;
  const text =
    state === 'absent' ? offer : describeShims({ ...status, folder, pathRecord: pathRecord && shortPath(pathRecord) });
  const isBusy = busyWith === 'shims';
  const [verb, title] =
    state === 'installed' ? (['uninstall', 'Remove shims'] as const) : (['install', 'Install shims'] as const);
  return (
    <>
      <ActionCard icon={SquareTerminal} title="Shims for terminals and editors" text={text}>
        {state === 'outdated' && (
          <Button isBusy={isBusy} onClick={() => changeShims('uninstall')}>
            Remove shims
          </Button>
        )}
        <Button kind={verb === 'install' ? 'primary' : undefined} isBusy={isBusy} onClick={() => changeShims(verb)}>
          {title}
        </Button>
      </ActionCard>
      {obstacles && (
        <Dialog
          title="Other programs have these names"
          description="Haft can set them aside. Removing the shims puts them back."
          confirm={{ title: 'Set aside and install', run: () => changeShims('replace') }}
          onClose={() => useHealth.setState({ obstacles: undefined })}
        >
          <pre className="code-block">{obstacles.join('\n')}</pre>
        </Dialog>
      )}
    </>
  );
}
