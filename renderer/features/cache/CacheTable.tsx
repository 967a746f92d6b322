import { Trash2 } from 'lucide-react';
import type { CacheEntry } from '../../../shared/contract/cache';
import { formatBytes } from '../../../shared/format';
import { IconButton } from '../../ui/Button';

export const sizeOf = (entries: CacheEntry[]) => formatBytes(entries.reduce((sum, { bytes }) => sum + bytes, 0));
export const usersOf = ({ usedBy }: CacheEntry) => usedBy.map((folder) => folder.split(/[\\/]/).at(-1) ?? folder);

export function CacheTable({
  title,
  entries,
  note = 'Used by',
  onDelete,
}: {
  title: string;
  entries: CacheEntry[];
  /** The heading of the column that says why an entry stays. */
  note?: string;
  onDelete?(entry: CacheEntry): void;
}) {
  return (
    <div className="box">
      <table className="table cache-table" aria-label={title}>
        <thead>
          <tr>
            <th>{title}</th>
            <th>Source</th>
            {onDelete && <th>{note}</th>}
            <th className="cache-size">Size</th>
            {onDelete && (
              <th className="cache-action">
                <span className="visually-hidden">Delete</span>
              </th>
            )}
          </tr>
        </thead>
        <tbody>
          {entries.map((entry) => (
            <tr key={entry.id} title={entry.path}>
              <td>
                <b>{entry.name}</b> {entry.version}
              </td>
              <td className="muted">{entry.source}</td>
              {onDelete && (
                <td
                  className={entry.usedBy.length > 0 ? undefined : 'muted'}
                  title={entry.keptBecause ?? entry.usedBy.join('\n')}
                >
                  {usersOf(entry).join(', ') || entry.keptBecause || 'No known project'}
                </td>
              )}
              <td className="cache-size muted">{formatBytes(entry.bytes)}</td>
              {onDelete && (
                <td className="cache-action">
                  <IconButton
                    icon={Trash2}
                    label={`Delete ${entry.name} ${entry.version}`.trim()}
                    onClick={() => onDelete(entry)}
                  />
                </td>
              )}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
