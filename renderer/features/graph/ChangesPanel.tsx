import { Copy } from 'lucide-react';
import { count } from '../../../shared/format';
import { changesMarkdown } from '../../../shared/graph/formats';
import type { PinDiff } from '../../../shared/pins/changes';
import { changeCount } from '../../../shared/pins/changes';
import { copyText } from '../../app/notices';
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
            <IconButton
              icon={Copy}
              label="Copy as Markdown"
              onClick={() => copyText(changesMarkdown(diff), 'the changes as Markdown')}
            />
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
