import { ChevronDown, LoaderCircle, type LucideIcon } from 'lucide-react';
import type { ComponentProps } from 'react';
import { isSecondClick } from './Button';

interface CellProps extends Omit<ComponentProps<'button'>, 'value' | 'disabled'> {
  icon: LucideIcon;
  caption: string;
  value: string;
  /** An action's name comes first, with its state below; a dropdown's caption comes first. */
  isDropdown?: boolean;
  /** From 0 to 1. While it is set, the cell is its own progress bar. */
  progress?: number;
  disabledReason?: string;
}

/** A wide toolbar button: an icon, a caption and a value. */
export function Cell({
  icon: Icon,
  caption,
  value,
  isDropdown,
  progress,
  disabledReason,
  className = '',
  title,
  onClick,
  ...rest
}: CellProps) {
  const captionLine = (
    <span className="cell-caption truncate">{isDropdown ? caption : (disabledReason ?? caption)}</span>
  );
  return (
    <button
      type="button"
      {...rest}
      className={`cell ${className}`}
      title={disabledReason ?? title}
      aria-disabled={disabledReason ? true : undefined}
      onClick={(event) => disabledReason || (!isDropdown && isSecondClick(event)) || onClick?.(event)}
    >
      {progress !== undefined && <span className="cell-progress" style={{ transform: `scaleX(${progress})` }} />}
      {progress === undefined ? <Icon /> : <LoaderCircle className="spin" />}
      <span className="cell-text">
        {isDropdown && captionLine}
        <span className="cell-value truncate">{value}</span>
        {!isDropdown && captionLine}
      </span>
      {isDropdown && <ChevronDown className="chevron" />}
    </button>
  );
}
