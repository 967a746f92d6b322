export function formatBytes(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  if (bytes < 999_500) return `${Math.round(bytes / 1e3)} kB`;
  if (bytes < 1e9) return `${(bytes / 1e6).toFixed(bytes < 1e7 ? 1 : 0)} MB`;
  return `${(bytes / 1e9).toFixed(1)} GB`;
}

export function formatDuration(milliseconds: number): string {
  if (milliseconds < 1000) return `${Math.round(milliseconds)} ms`;
  if (milliseconds < 60_000) return `${(milliseconds / 1000).toFixed(1)} s`;
  const seconds = Math.round(milliseconds / 1000);
  return `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
}

const ageUnits = [
  ['year', 365 * 24 * 60],
  ['month', 30 * 24 * 60],
  ['day', 24 * 60],
  ['hour', 60],
  ['minute', 1],
] as const;

/** `3 days ago` */
export function formatAge(milliseconds: number): string {
  const minutes = milliseconds / 60_000;
  const unit = ageUnits.find(([, length]) => minutes >= length);
  return unit ? `${count(Math.floor(minutes / unit[1]), unit[0])} ago` : 'just now';
}

/** `12,345`. The first use of `toLocaleString` loads locale data, which takes 15 ms of a launch. */
export const formatAmount = (amount: number): string => String(amount).replace(/\B(?=(\d{3})+$)/g, ',');

export function count(amount: number, singular: string, plural = `${singular}s`): string {
  return `${formatAmount(amount)} ${amount === 1 ? singular : plural}`;
}

/** `a, b and c` */
export function listWords(words: readonly string[], last: 'and' | 'or' = 'and'): string {
  return words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} ${last} ${words.at(-1)}`;
}

export const byCodeUnit = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** The first few words, and how many more there are. */
export const listSome = (words: readonly string[], most = 3): string =>
  listWords(words.length > most ? [...words.slice(0, most), `${words.length - most} more`] : words);
