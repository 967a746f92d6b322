import { Command as List } from 'cmdk';
import { Dialog } from 'radix-ui';
import type { Command } from '../app/feature';
import { shortcutLabel } from '../app/shortcuts';
import { containsWords } from '../ui/filter';
import { useFocusReturn } from '../ui/use-focus-return';

interface PaletteProps {
  commands: Command[];
  onRun(command: Command): void;
  onClose(): void;
}

export default function Palette({ commands, onRun, onClose }: PaletteProps) {
  const returnFocus = useFocusReturn();
  const choose = (command: Command) => {
    onClose();
    // After the palette has given the focus back, so that the command can take it.
    setTimeout(() => onRun(command), 20);
  };
  const enabledFirst = [...commands].sort(
    (a, b) => Number(Boolean(a.disabledReason)) - Number(Boolean(b.disabledReason)),
  );
  return (
    <Dialog.Root open onOpenChange={onClose}>
      <Dialog.Portal>
        <Dialog.Overlay className="backdrop" />
        <Dialog.Content className="dropdown palette" aria-describedby={undefined} onCloseAutoFocus={returnFocus}>
          <Dialog.Title className="visually-hidden">Command palette</Dialog.Title>
          <List
            label="Find a command"
            className="picker"
            loop
            filter={(_, typed, titles) => Number(containsWords(titles?.join(' ') ?? '', typed))}
          >
            <List.Input placeholder="What would you like to do?" />
            <List.List label="Commands">
              {enabledFirst.map((command) => (
                <List.Item
                  key={command.id}
                  value={command.id}
                  keywords={[command.title]}
                  disabled={Boolean(command.disabledReason)}
                  onSelect={() => choose(command)}
                >
                  <span className="grow truncate">{command.title}</span>
                  <span className="muted">{command.disabledReason}</span>
                  {command.shortcut && <kbd>{shortcutLabel(command.shortcut)}</kbd>}
                </List.Item>
              ))}
            </List.List>
            <List.Empty>No command matches. Try fewer words.</List.Empty>
          </List>
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
