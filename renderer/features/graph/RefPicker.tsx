import { ChevronDown, GitBranch, GitCommitHorizontal, PencilLine, Tag } from 'lucide-react';
import { useState } from 'react';
import { useCall } from '../../app/use-call';
import { Button } from '../../ui/Button';
import { Picker, type PickerItem } from '../../ui/Picker';

const workingTree = 'Working tree';
const groups = { branch: 'Branches', tag: 'Tags', remote: 'Remote branches' } as const;

export const refLabel = (ref: string | undefined): string =>
  ref && /^[0-9a-f]{40,}$/.test(ref) ? ref.slice(0, 7) : (ref ?? workingTree);

interface RefPickerProps {
  project: string;
  label: string;
  /** Absent means the working tree. */
  value?: string;
  allowsWorkingTree?: boolean;
  onChange(ref: string | undefined): void;
}

export function RefPicker({ project, label, value, allowsWorkingTree, onChange }: RefPickerProps) {
  const [isOpen, setOpen] = useState(false);
  const input = isOpen ? { project } : undefined;
  const refs = useCall('git.refs', input).value ?? [];
  const commits = useCall('git.history', input).value ?? [];
  const item = (ref: string | undefined, Icon: typeof Tag, group?: string, detail = ''): PickerItem => ({
    id: `${group ?? ''} ${ref ?? workingTree}`.trim(),
    text: `${ref ?? workingTree} ${detail}`,
    group,
    onPick: () => onChange(ref),
    content: (
      <>
        <Icon className="muted" /> <b className="ref-name truncate">{refLabel(ref)}</b>{' '}
        <span className="muted grow truncate">{detail}</span>
      </>
    ),
  });
  return (
    <Picker
      noun="refs"
      isOpen={isOpen}
      onOpenChange={setOpen}
      trigger={
        <Button className="ref-button" role="combobox" aria-label={label} title={label}>
          <span className="truncate">{refLabel(value)}</span> <ChevronDown className="muted" />
        </Button>
      }
      items={[
        ...(allowsWorkingTree ? [item(undefined, PencilLine, undefined, 'the files as they are now')] : []),
        item('HEAD', GitCommitHorizontal, undefined, 'the last commit'),
        ...Object.entries(groups).flatMap(([kind, group]) =>
          refs
            .filter((ref) => ref.kind === kind)
            .map(({ name }) => item(name, kind === 'tag' ? Tag : GitBranch, group)),
        ),
        ...commits.map(({ id, subject }) => item(id, GitCommitHorizontal, 'Commits that changed pins', subject)),
      ]}
      itemFor={(typed) => item(typed, GitCommitHorizontal, undefined, 'use this as it is typed')}
      emptyText="Type a branch, a tag or a commit."
    />
  );
}
