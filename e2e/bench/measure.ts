export const median = (values: number[]): number => [...values].sort((a, b) => a - b)[values.length >> 1];

export async function time(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Takes each measurement in turn, round after round, so that a busy moment hits all alike. The first round is a warm-up. */
export async function mediansOf(rounds: number, measurements: (() => Promise<number>)[]): Promise<number[]> {
  const results = measurements.map((): number[] => []);
  for (let round = 0; round <= rounds; round++) {
    for (const [index, measure] of measurements.entries()) results[index].push(await measure());
  }
  return results.map((values) => median(values.slice(1)));
}

export const ms = (value: number): string => `${Math.round(value)} ms`;

export const misses: string[] = [];

export function heading(...titles: string[]): void {
  const all = [...titles, 'Target', 'Met'];
  console.log(`\n| ${all.join(' | ')} |\n|${' --- |'.repeat(all.length)}`);
}

/** Prints a row of a Markdown table. The last cell is the target. */
export function report(isMet: boolean, ...cells: string[]): void {
  console.log(`| ${cells.join(' | ')} | ${isMet ? 'yes' : 'NO'} |`);
  if (!isMet) misses.push(cells[0]);
}
