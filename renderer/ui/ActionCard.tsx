import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { Prose } from './Prose';

interface ActionCardProps {
  icon: LucideIcon;
  title: string;
  text: string;
  shortcut?: string;
  isHighlighted?: boolean;
  children: ReactNode;
}

export function ActionCard({ icon: Icon, title, text, shortcut, isHighlighted, children }: ActionCardProps) {
  return (
    <div className={isHighlighted ? 'action-card highlighted' : 'action-card'}>
      <Icon />
      <div className="grow">
        <h2>{title}</h2>
        <Prose text={text} className="muted small" />
      </div>
      {shortcut && <kbd>{shortcut}</kbd>}
      {children}
    </div>
  );
}
