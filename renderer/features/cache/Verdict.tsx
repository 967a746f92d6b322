import type { Verification } from '../../../shared/contract/cache';
import { count } from '../../../shared/format';
import { useCurrentProject } from '../../state/projects';
import { Button } from '../../ui/Button';
import { Callout } from '../../ui/Callout';
import { preview } from '../libraries/public';

export function Verdict({ result, onRepair }: { result: Verification; onRepair(id: string): void }) {
  const project = useCurrentProject();
  const unrecorded = result.unrecorded > 0 ? `${result.unrecorded} that lix installed cannot be checked.` : undefined;
  if (result.damaged.length === 0)
    return (
      <Callout
        tone="success"
        message={`Checked ${count(result.checked, 'library', 'libraries')}: no file has changed.`}
        hint={unrecorded}
      />
    );
  return result.damaged.map(({ id, changed, missing }) => {
    const files = [...changed.map((file) => `${file} has changed`), ...missing.map((file) => `${file} is missing`)];
    return (
      <Callout
        key={id}
        message={`${id} is damaged.`}
        hint={`${files.slice(0, 3).join('; ')}${files.length > 3 ? `; and ${files.length - 3} more` : ''}.`}
      >
        {changed.length > 0 && project?.libraries.some(({ name }) => id.startsWith(`${name}/`)) && (
          <Button
            title={`In ${project.name}`}
            onClick={() => preview(project.path, { kind: 'patch', name: id.split('/')[0] ?? '', files: [] })}
          >
            Keep as a patch…
          </Button>
        )}
        <Button onClick={() => onRepair(id)}>Repair</Button>
      </Callout>
    );
  });
}
