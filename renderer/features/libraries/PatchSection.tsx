import { listSome } from '../../../shared/format';
import type { LibraryNode } from '../../../shared/graph/model';
import { useCall } from '../../app/use-call';
import { openInCode } from '../../state/open-in-code';
import { Button } from '../../ui/Button';
import { Callout } from '../../ui/Callout';
import { showPatchDiff } from '../changes/public';
import { preview } from './store';
/** A library's patch, and the offer to make one of what was edited in the cache. */
export function PatchSection({ project, node }: { project: string; node: LibraryNode }) {
  const { name } = node;
  const { value: status, isLoading } = useCall('patch.status', { project, name }, node);
  if (!status || isLoading) return null;
  const { files, edited, problem } = status;
  const patch = () => preview(project, { kind: 'patch', name, files: [] });
  return (
    <>
      {problem?.code === 'stranded-patch' && <Button onClick={patch}>Merge the patch…</Button>}
      {edited.length > 0 && (
        <>
          <Callout
            tone="warning"
            message="It was edited in the cache"
            hint={`An update would lose the edit of ${listSome(edited)}.`}
          />
          <Button onClick={patch}>Keep as a patch…</Button>
        </>
      )}
      {files.length > 0 && (
        <section className="field">
          <h3 className="eyebrow">Patch</h3>
          {files.map((file) => (
            <button
              key={file}
              type="button"
              className="link small prose"
              title="Open it in the Code view"
              onClick={() => openInCode(project, file)}
            >
              {file}
            </button>
          ))}
          <div className="library-actions">
            <Button onClick={() => showPatchDiff(project, name)}>Show the diff</Button>
            <Button onClick={() => preview(project, { kind: 'unpatch', name })}>Unpatch…</Button>
          </div>
        </section>
      )}
    </>
  );
}
