import { Dialog as Modal } from 'radix-ui';
import { type ReactNode, useState } from 'react';
import { type Failure, toFailure } from '../../shared/errors';
import { Button } from './Button';
import { Callout } from './Callout';
import { useFocusReturn } from './use-focus-return';

interface DialogProps {
  title: string;
  description: string;
  isWide?: boolean;
  cancelTitle?: string;
  /** If `run` fails, the dialog shows why and keeps what was typed. It does not close the dialog by itself. */
  confirm?: { title: string; run(): unknown; isDestructive?: boolean; disabledReason?: string | false };
  /** At the left of the footer. */
  footer?: ReactNode;
  /** Takes the footer's place while `run` is at work. */
  whileBusy?: ReactNode;
  onClose(): void;
  children?: ReactNode;
}

/** A modal dialog, open for as long as it is mounted. */
export function Dialog({
  title,
  description,
  isWide,
  cancelTitle,
  confirm,
  footer,
  whileBusy,
  onClose,
  children,
}: DialogProps) {
  const returnFocus = useFocusReturn();
  const [isBusy, setBusy] = useState(false);
  const [failure, setFailure] = useState<Failure>();
  const submit = async () => {
    if (!confirm || confirm.disabledReason || isBusy) return;
    setBusy(true);
    setFailure(undefined);
    try {
      await confirm.run();
    } catch (error) {
      if (toFailure(error).code !== 'cancelled') setFailure(toFailure(error));
    }
    setBusy(false);
  };
  return (
    <Modal.Root open onOpenChange={onClose}>
      <Modal.Portal>
        <Modal.Overlay className="backdrop" />
        <Modal.Content
          className={isWide ? 'dialog wide' : 'dialog'}
          onInteractOutside={(event) => event.preventDefault()}
          onCloseAutoFocus={returnFocus}
        >
          <form
            onSubmit={(event) => {
              event.preventDefault();
              event.stopPropagation();
              submit();
            }}
          >
            <div className="dialog-head">
              <Modal.Title>{title}</Modal.Title>
              <Modal.Description className="muted prose">{description}</Modal.Description>
            </div>
            {(failure || children) && (
              <div className="dialog-body stack" ref={makeFocusableIfScrolling}>
                {failure && <Callout {...failure} />}
                {children}
              </div>
            )}
            <div className="dialog-foot row">
              <div className="row grow">{(isBusy && whileBusy) || footer}</div>
              <Button onClick={onClose}>{cancelTitle ?? (confirm ? 'Cancel' : 'Close')}</Button>
              {confirm && (
                <Button
                  type="submit"
                  kind={confirm.isDestructive ? 'danger' : 'primary'}
                  isBusy={isBusy}
                  disabledReason={confirm.disabledReason}
                >
                  {confirm.title}
                </Button>
              )}
            </div>
          </form>
        </Modal.Content>
      </Modal.Portal>
    </Modal.Root>
  );
}

/** So that the keyboard can scroll a long body that holds no control. */
function makeFocusableIfScrolling(body: HTMLDivElement): () => void {
  const observer = new ResizeObserver(() => {
    if (body.scrollHeight > body.clientHeight) body.tabIndex = 0;
  });
  observer.observe(body);
  return () => observer.disconnect();
}
