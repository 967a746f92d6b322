import { useState } from 'react';
import { Dialog } from '../../ui/Dialog';
import { TextField } from '../../ui/Field';
import type { OpenDialog } from './store';
import { openDialog, preview } from './store';

export default function HoldDialog(dialog: Extract<OpenDialog, { kind: 'hold' }>) {
  const { project, name } = dialog;
  const [range, setRange] = useState(dialog.range);
  return (
    <Dialog
      title={`Hold ${name}`}
      description="Its updates then stay within a range, for the whole team."
      confirm={{
        title: 'Preview',
        run: () => preview(project, { kind: 'hold', name, range }, { ...dialog, range }),
        disabledReason: range.trim() === '' && 'Write a range first',
      }}
      onClose={() => openDialog(undefined)}
    >
      <TextField label="Range" hint="Such as `5.x`, `~5.8.0` or `<6`." value={range} onChange={setRange} />
    </Dialog>
  );
}
