import type { Changelog, ChangelogEntry } from '../../../shared/contract/inside';
import { BlankSlate } from '../../ui/BlankSlate';
import { containsWords } from '../../ui/filter';
import { Markdown } from './Markdown';

/** An entry with only the lines that hold the words, such as a name from a compiler's error. */
function narrowed(entry: ChangelogEntry, filter: string): ChangelogEntry[] {
  if (containsWords(entry.title, filter)) return [entry];
  const lines = entry.text.split('\n').filter((line) => containsWords(line, filter));
  return lines.length > 0
    ? [{ ...entry, text: lines.map((line) => line.trim().replace(/^(?![-*+] )/, '- ')).join('\n') }]
    : [];
}

export function ChangelogView({ changelog, filter }: { changelog: Changelog; filter: string }) {
  const { problem, isMarkdown } = changelog;
  const entries = changelog.entries.flatMap((entry) => narrowed(entry, filter));
  if (entries.length === 0) {
    const text = problem
      ? problem.message
      : changelog.entries.length > 0
        ? 'No line holds those words.'
        : 'It has none for these versions. Its source shows what changed.';
    return <BlankSlate title={changelog.entries.length > 0 ? 'Nothing matches' : 'No changelog'} text={text} />;
  }
  return (
    <section className="box scroll changelog prose" aria-label="Changelog" tabIndex={0}>
      {entries.map(({ title, text }, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a changelog may have one heading twice
        <article key={index} className={changelog.source === 'commits' ? 'is-commit' : undefined}>
          <h3>{title}</h3>
          {isMarkdown ? <Markdown text={text} /> : text && <p className="changelog-plain">{text}</p>}
        </article>
      ))}
    </section>
  );
}
