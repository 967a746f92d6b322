import { isActive, type Task } from '../../../shared/contract/tasks';
import { formatBytes } from '../../../shared/format';
import type { EventBus } from '../../engine/system/events';
import { annotateProblems } from './annotations';
import { padded } from './table';
import { drawFooter, paint, printable, remark } from './terminal';

const barWidth = 20;
const mostRows = 10;

function progressRow({ title, step, bytes, totalBytes }: Task): string {
  const filled = totalBytes ? Math.min(barWidth, Math.round((bytes / totalBytes) * barWidth)) : 0;
  const amount = bytes === 0 ? '' : ` ${formatBytes(bytes)}${totalBytes ? ` of ${formatBytes(totalBytes)}` : ''}`;
  const row = `${padded(printable(title).slice(0, 26), 26)} ${'█'.repeat(filled)}${'░'.repeat(barWidth - filled)} ${step}${amount}`;
  // A row that wrapped would throw off the redrawing.
  return row.slice(0, (process.stderr.columns || 80) - 1);
}

/** Shows tasks on stderr: bars on a terminal, and everywhere a line for each that is done. In CI, problems too. */
export function showProgress(events: EventBus): void {
  annotateProblems(events, process.env);
  const active = new Map<string, Task>();
  const hasBars = process.stderr.isTTY && process.env.TERM !== 'dumb';
  events.on('task.changed', (task) => {
    if (task.kind) return;
    if (isActive(task)) active.set(task.id, task);
    else active.delete(task.id);
    if (hasBars) {
      // Rows that scrolled off the top could not be redrawn. The largest downloads are the ones worth watching.
      const room = Math.max(1, Math.min(mostRows, (process.stderr.rows || 24) - 3));
      const rows = [...active.values()]
        .sort((a, b) => (b.totalBytes ?? 0) - (a.totalBytes ?? 0))
        .slice(0, room)
        .map(progressRow);
      drawFooter(active.size > room ? [...rows, `and ${active.size - room} more`] : rows);
    }
    if (task.state === 'done') {
      const { outcome, title, detail, bytes } = task;
      const size = bytes > 0 ? `${formatBytes(bytes)}${outcome ? ',' : ''} ` : '';
      const about = `(${size}${outcome ? '' : 'from '}${printable(detail)})`;
      remark(`${paint('green', outcome ?? 'Downloaded')} ${printable(title)} ${paint('dim', about)}`);
    }
  });
}
