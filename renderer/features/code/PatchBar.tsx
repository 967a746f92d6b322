import { Bandage } from 'lucide-react';
import type { ProjectProps } from '../../app/feature';
import { useCall } from '../../app/use-call';
import { openInCode } from '../../state/open-in-code';
import { Button } from '../../ui/Button';
import { openDialog } from '../libraries/public';

/** Above a library's file: the way to edit it all the same. */
export function PatchBar({ project, file }: ProjectProps & { file: string }) {
  const { path } = project;
  const { value: found } = useCall('patch.locate', { project: path, file }, project);
  if (!found) return null;
  const { name, patch, isPatched } = found;
  const open = () => openInCode(path, patch);
  return (
    <div className="view-bar small">
      <span className="grow muted truncate">
        {isPatched
          ? `This is the original. Builds use ${patch}.`
          : `This file belongs to ${name}. A patch is your own copy of it, which follows updates.`}
      </span>
      <Button
        icon={Bandage}
        onClick={
          isPatched
            ? open
            : () =>
                openDialog({
                  kind: 'plan',
                  project: path,
                  request: { kind: 'patch', name, files: [found.path] },
                  onApplied: open,
                })
        }
      >
        {isPatched ? 'Open the patch' : 'Patch this file'}
      </Button>
    </div>
  );
}
