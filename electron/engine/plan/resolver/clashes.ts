import type { Clash } from '../../../../shared/contract/libraries';
import { originOf } from '../../../../shared/pins/origin';
import { downloadOf, type Pin } from '../../../../shared/pins/pin';
import { formatSource } from '../../../../shared/pins/source';
import type { Catalog } from '../../sources/catalog';
import type { Demand } from '../demands';
import { exactnessOf, labelOf, satisfies, wantedLabel } from '../demands/exactness';

/** One library once a plan has settled it. */
export interface Settlement {
  name: string;
  pin: Pin | undefined;
  /** The demand that its pin was made for. Absent if its old pin stays. */
  chosen?: Demand;
  /** What it would have been, had the user not let `chosen` win. */
  overruled?: string;
  /** What this plan's libraries ask for. */
  demands: Demand[];
  /** What the project's other libraries ask for. */
  standing: Demand[];
}

/** Only the repository can tell whether a tag is the pinned commit, or whether two branches are the same one. */
async function isMet(catalog: Catalog, { pin, chosen }: Settlement, demand: Demand) {
  const { source } = demand;
  if (chosen && formatSource(chosen.source) === formatSource(source)) return true;
  const seemsMet = satisfies(pin, demand);
  const pinned = pin && downloadOf(pin)?.source;
  const isInDoubt = seemsMet
    ? exactnessOf(demand) === 'branch' && chosen?.chain.length && exactnessOf(chosen) === 'branch'
    : exactnessOf(demand) === 'release' && 'ref' in source;
  if (!isInDoubt || !pinned || originOf(pinned).id !== originOf(source).id) return seemsMet;
  return catalog.exact(source).then(
    (exact) => originOf(exact).commit === originOf(pinned).commit,
    () => seemsMet,
  );
}

export async function clashOver(catalog: Catalog, settled: Settlement): Promise<Clash | undefined> {
  const { name, pin, chosen, overruled, standing } = settled;
  const demands = settled.demands.filter(wantedLabel);
  const weighed = chosen ? [...standing, ...demands] : demands;
  const verdicts = await Promise.all(weighed.map((demand) => isMet(catalog, settled, demand)));
  const unmet = weighed.filter((_, index) => !verdicts[index]);
  if (unmet.length === 0 && overruled === undefined) return undefined;

  const wantOf = (demand: Demand) => ({ by: demand.chain.at(-1) ?? '', version: wantedLabel(demand) ?? '' });
  const wanted = demands.map(wantOf);
  const wants = [...standing.map(wantOf).filter(({ by }) => !wanted.some((want) => want.by === by)), ...wanted];
  const pinned = overruled ?? labelOf(pin);
  const wasNamed = chosen?.chain.length === 0;
  const choosable = wasNamed ? [] : demands.filter((demand) => overruled !== undefined || unmet.includes(demand));
  const options = [...new Set(choosable.map((demand) => wantOf(demand).version))].filter((option) => option !== pinned);
  return { name: pin?.name ?? name, pinned, result: labelOf(pin), wants, options };
}
