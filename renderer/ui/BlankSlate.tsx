import { CircleAlert, LoaderCircle, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Failure } from '../../shared/errors';
import { Button } from './Button';
import { Prose } from './Prose';

interface BlankSlateProps {
  icon?: LucideIcon;
  title: string;
  /** Names the next step. */
  text: string;
  className?: string;
  children?: ReactNode;
}

export function BlankSlate({ icon: Icon, title, text, className = '', children }: BlankSlateProps) {
  return (
    <div className={`blank ${className}`}>
      {Icon && <Icon />}
      <h2>{title}</h2>
      <Prose text={text} className="muted" />
      {children && <div className="row">{children}</div>}
    </div>
  );
}

export function FailedSlate({ title, failure, onRetry }: { title: string; failure: Failure; onRetry(): void }) {
  return (
    <BlankSlate icon={CircleAlert} title={title} text={`${failure.message} ${failure.hint ?? ''}`}>
      <Button onClick={onRetry}>Try again</Button>
    </BlankSlate>
  );
}

/** Appears only after 150 ms, so that quick loads do not flash. */
export function Loading({ text = 'Loading…' }: { text?: string }) {
  return (
    <div className="blank loading">
      <p className="row muted">
        <LoaderCircle className="spin" /> {text}
      </p>
    </div>
  );
}
