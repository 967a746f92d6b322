/** A bar with what is going on. Without a fraction, it shows only that something is. */
export function ProgressLine({ label, step, fraction }: { label: string; step: string; fraction?: number }) {
  return (
    <div className="progress-line row grow" role="status">
      <progress aria-label={label} value={fraction} />
      <span className="muted small truncate">{step}</span>
    </div>
  );
}
