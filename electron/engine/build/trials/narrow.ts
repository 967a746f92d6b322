/** How many combinations are tried, of items that each fail alone. Every one costs a build. */
export const mostCombinations = 32;

function* subsetsOf<Item>(items: readonly Item[], size: number): Generator<Item[]> {
  if (size === 0) return yield [];
  for (const [index, item] of items.slice(0, items.length - size + 1).entries())
    for (const rest of subsetsOf(items.slice(index + 1), size - 1)) yield [item, ...rest];
}

/** All but one comes first, then pairs, then all but two, and so on inwards. */
function* combinationsOf<Item>(items: readonly Item[]): Generator<Item[]> {
  const sizes = Array.from({ length: Math.max(0, items.length - 2) }, (_, step) =>
    step % 2 === 0 ? items.length - 1 - step / 2 : (step + 3) / 2,
  );
  for (const size of sizes) yield* subsetsOf(items, size);
}

/**
 * Finds a set of items that passes, and that no single other item can join. The empty set is taken to pass. All are tried
 * together first, then by halves. What fails alone is tried in combinations, those of `likelyGroups` first. No set is
 * tried twice, and each lists its items in their given order.
 */
export async function narrowDown<Item>(
  items: readonly Item[],
  passes: (chosen: Item[]) => Promise<boolean>,
  likelyGroups: (rest: Item[]) => Item[][] = () => [],
): Promise<{ kept: Item[]; isCutShort: boolean }> {
  const failed = new Set<string>();
  let kept: Item[] = [];
  let combinations = 0;
  const keyWith = (group: readonly Item[]) =>
    items.map((item) => +(kept.includes(item) || group.includes(item))).join('');
  const join = async (group: readonly Item[]) => {
    const chosen = items.filter((item) => kept.includes(item) || group.includes(item));
    const isGood = !failed.has(keyWith(group)) && (await passes(chosen));
    if (isGood) kept = chosen;
    else failed.add(keyWith(group));
    return isGood;
  };
  const joinByHalves = async (group: readonly Item[]): Promise<void> => {
    if (group.length === 0 || (await join(group)) || group.length === 1) return;
    await joinByHalves(group.slice(0, group.length >> 1));
    await joinByHalves(group.slice(group.length >> 1));
  };
  const grow = async (): Promise<'grown' | 'complete' | 'cut short'> => {
    const rest = items.filter((item) => !kept.includes(item));
    for (const item of rest) if (await join([item])) return 'grown';
    for (const groups of [likelyGroups(rest), combinationsOf(rest)])
      for (const group of groups) {
        if (failed.has(keyWith(group))) continue;
        if (++combinations > mostCombinations) return 'cut short';
        if (await join(group)) return 'grown';
      }
    return 'complete';
  };

  await joinByHalves(items);
  let outcome = await grow();
  while (outcome === 'grown') outcome = await grow();
  return { kept, isCutShort: outcome === 'cut short' };
}
