import type { ReactNode } from 'react';
import { Badge, type Tone } from '../../ui/Badge';

export interface FactProps {
  name: string;
  value: string;
  note?: readonly [text: string, tone: Tone];
  /** Beside the name. */
  action?: ReactNode;
}

export function Fact({ name, value, note, action }: FactProps) {
  return (
    <div className="fact">
      <dt className="row">
        <span className="eyebrow grow">{name}</span>
        {action}
      </dt>
      <dd className="row">
        <span className="fact-value truncate" title={value}>
          {value}
        </span>
        {note && <Badge tone={note[1]}>{note[0]}</Badge>}
      </dd>
    </div>
  );
}
