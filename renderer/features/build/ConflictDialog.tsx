import { baseName, type ConflictQuestion } from '../../state/open-files';
import { Button } from '../../ui/Button';
import { Dialog } from '../../ui/Dialog';

export default function ConflictDialog({ file, answer }: ConflictQuestion) {
  return (
    <Dialog
      title={`${baseName(file)} has changed on disk`}
      description="It has unsaved edits in the Code view too. Choose the text to go on with; the other is lost."
      footer={<Button onClick={() => answer('disk')}>Take the disk's</Button>}
      confirm={{ title: 'Save mine', isDestructive: true, run: () => answer('mine') }}
      onClose={() => answer()}
    />
  );
}
