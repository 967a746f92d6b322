/** Plain text in which `backticks` mark code. Nothing else in it is markup. */
export function Prose({ text, className = '' }: { text: string; className?: string }) {
  const parts = text.split(/`([^`]+)`/);
  return (
    <p className={`prose ${className}`}>
      {/* biome-ignore lint/suspicious/noArrayIndexKey: the parts have no identity but their place */}
      {parts.map((part, index) => (index % 2 === 1 ? <code key={index}>{part}</code> : part))}
    </p>
  );
}
