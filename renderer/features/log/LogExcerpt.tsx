import type { LogLine } from '../../../shared/log';
import { LinkedLine } from './LinkedLine';

/** A log that has ended, such as a past build's. */
export function LogExcerpt({ project, label, lines }: { project: string; label: string; lines: readonly LogLine[] }) {
  return (
    <section className="log-excerpt" aria-label={label} tabIndex={0}>
      {lines.map(({ kind, text }, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: the lines have no identity but their place
        <div key={index} className="log-line" data-kind={kind}>
          <LinkedLine project={project} text={text} />
        </div>
      ))}
    </section>
  );
}
