import type { PackedFile } from '../../../shared/contract/release';
import { count, formatBytes } from '../../../shared/format';
import { Callout } from '../../ui/Callout';
import './release.css';

const mostRows = 2000;

/** What a zip holds, under its warnings. */
export function PackedFiles({ files, warnings }: { files: readonly PackedFile[]; warnings: readonly string[] }) {
  return (
    <>
      {warnings.map((message) => (
        <Callout key={message} tone="warning" message={message} />
      ))}
      <ul className="box packed-files" aria-label="Files in the zip" tabIndex={0}>
        {files.slice(0, mostRows).map(({ path, bytes }) => (
          <li key={path} className="row">
            <span className="grow truncate" title={path}>
              {path}
            </span>
            <span className="muted">{formatBytes(bytes)}</span>
          </li>
        ))}
        {files.length > mostRows && <li className="muted">and {count(files.length - mostRows, 'more file')}</li>}
      </ul>
    </>
  );
}
