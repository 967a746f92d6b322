import { type ComponentProps, cloneElement, type ReactElement, type ReactNode, useId, useState } from 'react';
import { overlayOnDemand } from './on-demand';

export interface PickerItem {
  id: string;
  /** What the filter looks at. */
  text: string;
  group?: string;
  isDisabled?: boolean;
  content: ReactNode;
  onPick(): void;
}

export interface PickerListProps {
  /** Names the list and its filter, such as "versions". */
  noun: string;
  onOpenChange(isOpen: boolean): void;
  items: PickerItem[];
  /** An extra row made from what was typed, offered when nothing matches. */
  itemFor?(typed: string): PickerItem | undefined;
  selectedId?: string;
  emptyText: string;
  note?: ReactNode;
  footer?: ReactNode;
}

interface PickerProps extends PickerListProps {
  trigger: ReactElement<ComponentProps<'button'>>;
  isOpen: boolean;
}

const PickerDropdown = overlayOnDemand(() => import('./PickerDropdown'));

/** A dropdown with a filter field and grouped rows. */
export function Picker({ trigger, isOpen, ...list }: PickerProps) {
  const id = useId();
  const [button, setButton] = useState<HTMLElement | null>(null);
  return (
    <>
      {cloneElement(trigger, {
        ref: setButton,
        'aria-haspopup': 'dialog',
        'aria-expanded': isOpen,
        'aria-controls': isOpen ? id : undefined,
        onClick: () => list.onOpenChange(!isOpen),
      })}
      {isOpen && button && <PickerDropdown id={id} trigger={button} {...list} />}
    </>
  );
}
