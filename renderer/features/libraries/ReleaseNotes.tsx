import type { ReleaseNote } from '../../../shared/pins/changes';

export function ReleaseNotes({ notes }: { notes: readonly ReleaseNote[] }) {
  return (
    <dl className="release-notes small">
      {notes.map(({ version, date, notes: text }) => (
        <div key={version}>
          <dt>
            <b>{version}</b> <span className="muted">{date}</span>
          </dt>
          <dd className="prose">{text.trim() || 'No notes.'}</dd>
        </div>
      ))}
    </dl>
  );
}
