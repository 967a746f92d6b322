import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { ComparedEdge, ComparedNode } from '../../../../shared/graph/compare';
import { GraphWalker } from '../../../../shared/graph/walk';
import { impliedEdges } from './simplify';

const nodes: ComparedNode[] = [...'abcdefg'].map((id) => ({ kind: 'file', id, name: id }));
const edgesOf = (pairs: string[]): ComparedEdge[] => pairs.map(([from = '', to = '']) => ({ from, to }));

test('a shortcut is implied, unless a diff marks it or its longer path is gone', () => {
  const [first, second, shortcut] = edgesOf(['ab', 'bc', 'ac']) as [ComparedEdge, ComparedEdge, ComparedEdge];
  const implied = (...edges: ComparedEdge[]) => [...impliedEdges({ nodes, edges })];
  expect(implied(first, second, shortcut)).toEqual([shortcut]);
  expect(implied(first, second, { ...shortcut, change: 'added' })).toEqual([]);
  expect(implied(first, { ...second, change: 'removed' }, shortcut)).toEqual([]);
});

test('without the implied edges, each node still leads to all that it did', () => {
  const pairs = fc.uniqueArray(fc.string({ unit: fc.constantFrom(...'abcdefg'), minLength: 2, maxLength: 2 }));
  const reaches = (edges: ComparedEdge[]) =>
    nodes.map(({ id }) => [...new GraphWalker({ nodes, edges }).reach([id], 'down')].sort());
  fc.assert(
    fc.property(pairs.map(edgesOf), (edges) => {
      const implied = impliedEdges({ nodes, edges });
      expect(reaches(edges.filter((edge) => !implied.has(edge)))).toEqual(reaches(edges));
    }),
  );
});
