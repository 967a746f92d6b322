import { Command } from 'cmdk';
import { Popover } from 'radix-ui';
import { type ReactNode, useState } from 'react';
import { containsWords } from './filter';

export interface PickerItem {
  id: string;
  /** What the filter looks at. */
  text: string;
  group?: string;
  isDisabled?: boolean;
  content: ReactNode;
  onPick(): void;
}

interface PickerProps {
  /** Names the list and its filter, such as "versions". */
  noun: string;
  trigger: ReactNode;
  isOpen: boolean;
  onOpenChange(isOpen: boolean): void;
  items: PickerItem[];
  /** An extra row made from what was typed, offered when nothing matches. */
  itemFor?(typed: string): PickerItem | undefined;
  selectedId?: string;
  emptyText: string;
  note?: ReactNode;
  footer?: ReactNode;
}

const mostRows = 250;

function PickerList({
  noun,
  items,
  itemFor,
  selectedId,
  emptyText,
  note,
  footer,
  onOpenChange,
}: Omit<PickerProps, 'trigger' | 'isOpen'>) {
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

/** A dropdown with a filter field and grouped rows. */
export function Picker({ trigger, isOpen, ...list }: PickerProps) {
  return (
    <Popover.Root open={isOpen} onOpenChange={list.onOpenChange}>
      <Popover.Trigger asChild>{trigger}</Popover.Trigger>
      <Popover.Portal>
        <Popover.Content
          className="dropdown"
          aria-label={`Choose from ${list.noun}`}
          align="start"
          sideOffset={4}
          collisionPadding={6}
        >
          <PickerList {...list} />
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
