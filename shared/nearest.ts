import { distance } from 'fastest-levenshtein';
import { listWords } from './format';

/** The candidates that a mistyped word most likely meant, best first. */
export function nearest(word: string, candidates: readonly string[], most = 3): string[] {
  const typed = word.toLowerCase();
  return [...new Set(candidates)]
    .map((candidate) => ({ candidate, gap: distance(typed, candidate.toLowerCase()) }))
    .filter(({ candidate, gap }) => gap <= Math.max(2, typed.length / 3) || candidate.toLowerCase().includes(typed))
    .sort((a, b) => a.gap - b.gap)
    .slice(0, most)
    .map(({ candidate }) => candidate);
}

export function didYouMean(word: string, candidates: readonly string[]): string | undefined {
  const matches = nearest(word, candidates);
  return matches.length > 0 ? `Did you mean ${listWords(matches, 'or')}?` : undefined;
}
