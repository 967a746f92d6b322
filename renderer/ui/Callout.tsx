import { CircleAlert, CircleCheck, Info, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { Prose } from './Prose';

const icons = { success: CircleCheck, warning: TriangleAlert, danger: CircleAlert, info: Info };

interface CalloutProps {
  tone?: keyof typeof icons;
  message: string;
  hint?: string;
  /** Buttons. */
  children?: ReactNode;
}

/** A message with its next step. A `Failure` can be spread into it. */
export function Callout({ tone = 'danger', message, hint, children }: CalloutProps) {
  const Icon = icons[tone];
  return (
    <div className={`callout tone-${tone}`} role={tone === 'danger' ? 'alert' : undefined}>
      <Icon />
      <div className="grow">
        <Prose text={message} />
        {hint && <Prose text={hint} className="muted small" />}
      </div>
      {children}
    </div>
  );
}
