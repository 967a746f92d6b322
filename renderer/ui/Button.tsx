import { LoaderCircle, type LucideIcon } from 'lucide-react';
import type { ComponentProps, MouseEvent } from 'react';

export interface ButtonProps extends Omit<ComponentProps<'button'>, 'disabled'> {
  kind?: 'primary' | 'danger' | 'quiet';
  icon?: LucideIcon;
  isBusy?: boolean;
  /** A control is never disabled without saying why. It stays focusable, so the reason can be read. */
  disabledReason?: string | false;
}

/** A button that turns into Stop must not take the second half of a double click. */
export const isSecondClick = ({ detail }: MouseEvent): boolean => detail > 1;

export function Button({
  kind,
  icon: Icon,
  isBusy,
  disabledReason,
  className,
  title,
  onClick,
  children,
  ...rest
}: ButtonProps) {
  const isBlocked = Boolean(disabledReason || isBusy);
  return (
    <button
      type="button"
      {...rest}
      className={['button', kind, className].filter(Boolean).join(' ')}
      title={disabledReason || (isBusy ? 'Working…' : title)}
      aria-disabled={isBlocked || undefined}
      onClick={(event) => (isBlocked ? event.preventDefault() : onClick?.(event))}
    >
      {isBusy ? <LoaderCircle className="spin" /> : Icon && <Icon />}
      {children}
    </button>
  );
}

export function IconButton({ label, ...rest }: ButtonProps & { icon: LucideIcon; label: string }) {
  return <Button kind="quiet" className="icon-only" aria-label={label} title={label} {...rest} />;
}
