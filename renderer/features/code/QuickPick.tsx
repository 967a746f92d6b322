import { Command } from 'cmdk';
import { Dialog } from 'radix-ui';
import { useState } from 'react';
import { useFocusReturn } from '../../ui/use-focus-return';

export interface Pick {
  id: string;
  name: string;
  detail?: string;
  note?: string;
  onPick(): unknown;
}

interface QuickPickProps {
  title: string;
  typed: string;
  onType(typed: string): void;
  /** Filtered and ranked already. */
  picks: Pick[];
  emptyText: string;
  onClose(): void;
}

/** A list to choose from by typing, in the palette's place and look. */
export function QuickPick({ title, typed, onType, picks, emptyText, onClose }: QuickPickProps) {
  const returnFocus = useFocusReturn();
  const [chosen, setChosen] = useState({ id: '', first: '' });
  const first = picks[0]?.id ?? '';
  const pick = ({ onPick }: Pick) => {
    onClose();
    onPick();
  };
  return (
    <Dialog.Root open onOpenChange={onClose}>
      <Dialog.Portal>
        <Dialog.Overlay className="backdrop" />
        <Dialog.Content className="dropdown palette" aria-describedby={undefined} onCloseAutoFocus={returnFocus}>
          <Dialog.Title className="visually-hidden">{title}</Dialog.Title>
          <Command
            label={title}
            className="picker"
            shouldFilter={false}
            loop
            // Results that arrive late start from their own best one.
            value={chosen.first === first ? chosen.id : first}
            onValueChange={(id) => setChosen({ id, first })}
          >
            <Command.Input placeholder={title} value={typed} onValueChange={onType} />
            <Command.List label="Matches" tabIndex={0}>
              {picks.map((item) => (
                <Command.Item key={item.id} value={item.id} onSelect={() => pick(item)}>
                  <span>{item.name}</span>
                  <span className="grow truncate muted">{item.detail}</span>
                  <span className="muted">{item.note}</span>
                </Command.Item>
              ))}
            </Command.List>
          </Command>
          {picks.length === 0 && <p className="picker-note">{emptyText}</p>}
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
