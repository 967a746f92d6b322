import type { Demand } from '../demands';
import { wantedLabel } from '../demands/exactness';
import type { Fetched } from './fetch-demand';

export const guessed = 'a guess';

/** Why a library gets this version, for a plan that had to choose. */
export function reasonFor(demand: Demand, { day }: Fetched): string {
  const asker = demand.chain.at(-1);
  const written = demand.reason ?? (asker && wantedLabel(demand) ? `as ${asker} asks` : undefined);
  if (written) return day && demand.source.kind !== 'haxelib' ? `${written}, as it was on ${day}` : written;
  return `${guessed}: the newest${day ? ` on ${day}` : ''}`;
}
