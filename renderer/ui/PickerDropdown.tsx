import { Command } from 'cmdk';
import { Popover } from 'radix-ui';
import { useRef, useState } from 'react';
import { containsWords } from './filter';
import type { PickerItem, PickerListProps } from './Picker';

const mostRows = 250;

function PickerList({ noun, items, itemFor, selectedId, emptyText, note, footer, onOpenChange }: PickerListProps) {
  const [typed, setTyped] = useState('');
  const matches = items.filter(({ text }) => containsWords(text, typed)).slice(0, mostRows);
  const extra = matches.length === 0 ? itemFor?.(typed.trim()) : undefined;
  const shown = extra ? [extra] : matches;
  const groups = [...new Set(shown.map(({ group }) => group))];
  const pick = (item: PickerItem) => {
    onOpenChange(false);
    item.onPick();
  };
  return (
    <div className="picker">
      <Command label={`Filter ${noun}`} shouldFilter={false} defaultValue={selectedId} loop>
        <Command.Input placeholder={`Filter ${noun}`} value={typed} onValueChange={setTyped} />
        <Command.List label={noun} tabIndex={0}>
          {groups.map((group) => (
            <Command.Group key={group ?? ''} heading={group}>
              {shown
                .filter((item) => item.group === group)
                .map((item) => (
                  <Command.Item key={item.id} value={item.id} disabled={item.isDisabled} onSelect={() => pick(item)}>
                    {item.content}
                  </Command.Item>
                ))}
            </Command.Group>
          ))}
        </Command.List>
      </Command>
      {shown.length === 0 && <p className="picker-note">{emptyText}</p>}
      {note}
      {footer && <div className="picker-footer">{footer}</div>}
    </div>
  );
}

export default function PickerDropdown({
  id,
  trigger,
  ...list
}: PickerListProps & { id: string; trigger: HTMLElement }) {
  const anchor = useRef(trigger);
  return (
    <Popover.Root open onOpenChange={list.onOpenChange}>
      <Popover.Anchor virtualRef={anchor} />
      <Popover.Portal>
        <Popover.Content
          id={id}
          className="dropdown"
          aria-label={`Choose from ${list.noun}`}
          align="start"
          sideOffset={4}
          collisionPadding={6}
          // The trigger's own click closes the list.
          onInteractOutside={(event) => trigger.contains(event.target as Node) && event.preventDefault()}
          onCloseAutoFocus={() => document.activeElement === document.body && trigger.focus()}
        >
          <PickerList {...list} />
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
