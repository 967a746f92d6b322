import { limits, startOf } from '../../../../shared/limits';
import type { LogLine } from '../../../../shared/log';
import type { EventBus } from '../../system/events';
import type { Log } from '../../system/job';

const mostKeptLines = 5000;

const shortened = (text: string) =>
  text.length > limits.logLineLength
    ? `${startOf(text, limits.logLineLength)}… (${text.length - limits.logLineLength} more characters dropped)`
    : text;

/** Each project's build log. Its end is kept, for a page that has been reloaded. */
export class ProjectLogs {
  private readonly kept = new Map<string, LogLine[]>();

  constructor(private readonly events: EventBus) {}

  of(project: string): Log {
    return (kind, text) => {
      const lines = (typeof text === 'string' ? text.split('\n') : text).map(
        (line): LogLine => ({ kind, text: shortened(line) }),
      );
      const kept = this.kept.get(project) ?? [];
      kept.push(...lines.slice(-mostKeptLines));
      this.kept.set(project, kept.length > 2 * mostKeptLines ? kept.slice(-mostKeptLines) : kept);
      this.events.emit('log.appended', { project, lines });
    };
  }

  clear(project: string): void {
    this.kept.delete(project);
  }

  /** As events, so that they keep their place among the lines that are still coming. */
  replay(): void {
    for (const [project, lines] of this.kept)
      this.events.emit('log.appended', { project, lines: [...lines], isWhole: true });
  }
}
