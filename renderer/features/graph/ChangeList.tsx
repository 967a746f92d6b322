import { Undo2 } from 'lucide-react';
import { useState } from 'react';
import { count } from '../../../shared/format';
import { libraryId } from '../../../shared/graph/model';
import type { PinDiff } from '../../../shared/pins/changes';
import { Button, IconButton } from '../../ui/Button';
import { ChangeRow, HaxeChangeRow, preview } from '../libraries/public';
import { selectNode, useGraphView } from './store';

const pageLength = 100;

interface ChangeListProps {
  project: string;
  diff: PinDiff;
  /** The ref that pins can be put back to, when the other side is the working tree. */
  revertTo?: string;
}

export function ChangeList({ project, diff: { haxe, settings, changes }, revertTo }: ChangeListProps) {
  const [length, setLength] = useState(pageLength);
  const selected = useGraphView((state) => state.selected);
  const revert = (label: string, name: string) =>
    revertTo && (
      <IconButton
        icon={Undo2}
        label={`Revert ${label}`}
        onClick={() => {
          selectNode(undefined);
          preview(project, { kind: 'revert', ref: revertTo, names: [name] });
        }}
      />
    );
  return (
    <ul className="changes" aria-label="Changed pins">
      {haxe && <HaxeChangeRow haxe={haxe}>{haxe.from && revert('Haxe', '.haxerc')}</HaxeChangeRow>}
      {settings.map((setting) => (
        <HaxeChangeRow key={setting.name} haxe={setting} />
      ))}
      {changes.slice(0, length).map((change) => (
        <ChangeRow
          key={change.name}
          project={project}
          change={change}
          isSelected={selected === libraryId(change.name)}
          onToggle={(isOpen) => selectNode(isOpen ? libraryId(change.name) : undefined)}
        >
          {revert(change.name, change.name)}
        </ChangeRow>
      ))}
      {changes.length > length && (
        <li className="change picker-note">
          <Button onClick={() => setLength(length + pageLength)}>Show more of {count(changes.length, 'change')}</Button>
        </li>
      )}
    </ul>
  );
}
