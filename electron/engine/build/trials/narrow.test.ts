import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mostCombinations, narrowDown } from './narrow';

const range = (length: number) => Array.from({ length }, (_, index) => index);

/** `groups` pass only whole, and `broken` items never. */
async function search(length: number, broken: number[], groups: number[][], likely: number[][] = []) {
  const tried: string[] = [];
  const result = await narrowDown(
    range(length),
    async (chosen) => {
      tried.push(chosen.join());
      const isSplit = (group: number[]) => new Set(group.map((item) => chosen.includes(item))).size > 1;
      return !broken.some((item) => chosen.includes(item)) && !groups.some(isSplit);
    },
    (rest) => likely.filter((group) => group.every((item) => rest.includes(item))),
  );
  return { ...result, tried };
}

test('all that passes takes one try, and one bad item among 64 takes few', async () => {
  expect((await search(64, [], [[3, 60]])).tried).toHaveLength(1);
  const { kept, tried } = await search(64, [17], []);
  expect(kept).toEqual(range(64).filter((item) => item !== 17));
  expect(tried.length).toBeLessThanOrEqual(14);
});

test('with up to five items that fail alone, exactly the broken ones are left, and no set is tried twice', async () => {
  const awkward = fc.uniqueArray(fc.nat(11), { maxLength: 5 });
  await fc.assert(
    fc.asyncProperty(awkward, fc.nat(5), async (items, brokenCount) => {
      const broken = items.slice(0, brokenCount);
      const { kept, tried, isCutShort } = await search(12, broken, [items.slice(brokenCount)]);
      expect(kept).toEqual(range(12).filter((item) => !broken.includes(item)));
      expect(new Set(tried).size).toBe(tried.length);
      expect(isCutShort).toBe(false);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('many broken items end the search, and a likely group is found all the same', async () => {
  const { kept, tried, isCutShort } = await search(20, range(17), [[17, 18, 19]], [[17, 18, 19]]);
  expect({ kept, isCutShort }).toEqual({ kept: [17, 18, 19], isCutShort: true });
  expect(tried.length).toBeLessThan(3 * 20 + mostCombinations);
});
