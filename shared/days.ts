import { HaftError } from './errors';

export const dayMilliseconds = 24 * 60 * 60 * 1000;

/** As YYYY-MM-DD, in UTC. */
export const dayOf = (time: number): string => new Date(time).toISOString().slice(0, 10);

/** The last moment of a day, in UTC. */
export function endOfDay(day: string): number {
  const start = Date.parse(`${day}T00:00:00Z`);
  if (Number.isNaN(start) || dayOf(start) !== day)
    throw new HaftError(
      'bad-day',
      `${JSON.stringify(day)} is not a day.`,
      'Write it as YYYY-MM-DD, such as 2022-10-01.',
    );
  return start + dayMilliseconds - 1;
}
