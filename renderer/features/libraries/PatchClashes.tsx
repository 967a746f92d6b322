import { describePatchClash } from '../../../shared/changes/words';
import type { PatchClash } from '../../../shared/contract/inside';

export function PatchClashes({ clashes }: { clashes: readonly PatchClash[] }) {
  return (
    <section className="field">
      <h3>Stopped by a patch</h3>
      <ul className="box" aria-label="Stopped by a patch">
        {clashes.map((clash) => (
          <li key={clash.file + clash.line} className="change rejected-update stack">
            <p className="prose">{describePatchClash(clash)}</p>
            {clash.theirs !== undefined && (
              <div className="clash-sides small">
                <b>Your patch</b>
                <b>
                  {clash.name} {clash.version}
                </b>
                <pre className="code-block">{clash.mine || '(no lines)'}</pre>
                <pre className="code-block">{clash.theirs || '(no lines)'}</pre>
              </div>
            )}
          </li>
        ))}
      </ul>
    </section>
  );
}
