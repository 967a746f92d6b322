import { Copy } from 'lucide-react';
import { useState } from 'react';
import { count } from '../../../shared/format';
import type { PinDiff } from '../../../shared/pins/changes';
import { changeCount } from '../../../shared/pins/changes';
import { call } from '../../app/engine';
import { attempt, copyText } from '../../app/notices';
import type { Loaded } from '../../app/use-call';
import { BlankSlate, Loading } from '../../ui/BlankSlate';
import { Button, IconButton } from '../../ui/Button';
import { preview } from '../libraries/public';
import { ChangeList } from './ChangeList';
import { refLabel } from './RefPicker';
import { useGraphView } from './store';

export function ChangesPanel({ project, diff: { value: diff, failure } }: { project: string; diff: Loaded<PinDiff> }) {
  const { from, to } = useGraphView();
  const total = diff ? changeCount(diff) : 0;
  const [isCopying, setCopying] = useState(false);
  const copy = async () => {
    setCopying(true);
    const text = await attempt(call('changes.markdown', { project, from, to }));
    setCopying(false);
    if (text) await copyText(text, 'the changes as Markdown');
  };
  const revertTo = to === undefined ? from : undefined;
  return (
    <aside className="side-panel" aria-label="Changes">
      {failure && <BlankSlate title="Cannot compare" text={`${failure.message} ${failure.hint ?? ''}`} />}
      {!failure && !diff && <Loading />}
      {diff && total === 0 && (
        <BlankSlate
          title="No pin has changed"
          text={`The pins of ${to ? refLabel(to) : 'the working tree'} are those of ${refLabel(from)}. Choose another branch, tag or commit above.`}
        />
      )}
      {diff && total > 0 && (
        <>
          <div className="side-head has-rule">
            <h2 className="grow">{count(total, 'change')}</h2>
            <IconButton icon={Copy} label="Copy as Markdown" isBusy={isCopying} onClick={copy} />
            {revertTo && (
              <Button onClick={() => preview(project, { kind: 'revert', ref: revertTo })}>Revert all…</Button>
            )}
          </div>
          <div className="scroll" tabIndex={0}>
            <ChangeList project={project} diff={diff} revertTo={revertTo} />
          </div>
        </>
      )}
    </aside>
  );
}
