import { LoaderCircle, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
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
