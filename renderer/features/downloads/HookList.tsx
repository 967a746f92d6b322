import type { Hook } from '../../../shared/contract/tasks';
import { shortPath } from '../../app/settings';

export function HookList({ hooks }: { hooks: Hook[] }) {
  return hooks.map(({ library, command, folder }) => (
    <div key={`${library} ${command}`} className="field">
      <p className="prose">
        <b>{library}</b> <span className="muted small">in {shortPath(folder)}</span>
      </p>
      <pre className="code-block">{command}</pre>
    </div>
  ));
}
