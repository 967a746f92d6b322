import { limits, startOf } from '../../../../shared/limits';
import type { LogLine } from '../../../../shared/log';
import { appendLines } from '../../../../shared/log';
import { partKey } from '../../../../shared/parts';
import type { EventBus } from '../../system/events';
import type { Log } from '../../system/job';

const mostKeptLines = 5000;

const shortened = (text: string) =>
  text.length > limits.logLineLength
    ? `${startOf(text, limits.logLineLength)}… (${text.length - limits.logLineLength} more characters dropped)`
    : text;

/** The build log of each part of each project. Its end is kept, for a page that has been reloaded. */
export class ProjectLogs {
  private readonly kept = new Map<string, { project: string; part: string; lines: LogLine[] }>();

  constructor(private readonly events: EventBus) {}

  of(project: string, part = ''): Log {
    return (kind, text, isOpen) => {
      const texts = typeof text === 'string' ? text.split('\n') : text;
      const lines = texts.map((line): LogLine => ({ kind, text: shortened(line), ...(isOpen && { isOpen }) }));
      const kept = this.kept.get(partKey(project, part)) ?? { project, part, lines: [] };
      appendLines(kept.lines, lines.slice(-mostKeptLines));
      if (kept.lines.length > 2 * mostKeptLines) kept.lines = kept.lines.slice(-mostKeptLines);
      this.kept.set(partKey(project, part), kept);
      this.events.emit('log.appended', { project, part, lines });
    };
  }

  clear(project: string, part = ''): void {
    this.kept.delete(partKey(project, part));
    this.events.emit('log.appended', { project, part, lines: [], isWhole: true });
  }

  /** As events, so that they keep their place among the lines that are still coming. */
  replay(): void {
    for (const kept of this.kept.values())
      this.events.emit('log.appended', { ...kept, lines: [...kept.lines], isWhole: true });
  }
}
